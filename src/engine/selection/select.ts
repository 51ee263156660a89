import type { CallNotes } from '../../model/call.js';
import type { Mismatch } from '../../model/mismatch.js';
import type { Answer } from '../../respond/answer.js';
import type { Engine } from '../engine.js';
import type { Mock } from '../mock.js';
import type { Candidate } from '../workers.js';
import { findCandidates, type RoutedCall } from './candidates.js';

export interface Choice extends Candidate {
  readonly use: number;
  /** Where the worker that found the match has answered too. */
  readonly answer?: Answer;
}

export interface Selection {
  choice?: Choice;
  /** What the predicates logged and threw. */
  notes?: CallNotes;
  /** What only a worker could tell about the mocks that did not match. */
  rejected?: Map<Mock, Mismatch[]>;
}

/**
 * Matches first and takes a use afterwards, in one atomic step among all the matches. So uses, rotation and
 * scenarios stay exact however long the predicates take, and no call waits for another.
 */
export async function select(engine: Engine, call: RoutedCall, defaults: boolean): Promise<Selection> {
  let matches = findCandidates(call, defaults, engine.turns);
  const selection: Selection = {};
  const asked = matches.filter(({ mock }) => mock.matchesInWorker);
  if (asked.length > 0) {
    const thenAnswer = matches.every(({ mock }) => mock.matchesInWorker || !mock.takesTurns);
    const { matched, answer, notes, rejected } = await engine.workers.ask(
      { kind: 'match', thenAnswer },
      asked,
      call,
    );
    const first = asked[matched[0] ?? -1];
    if (answer && first) return { choice: { mock: first.mock, params: first.params, use: 0, answer }, notes };
    const passed = new Set(matched.map((index) => asked[index]));
    matches = matches.filter((candidate) => !candidate.mock.matchesInWorker || passed.has(candidate));
    selection.notes = notes;
    selection.rejected = new Map(
      rejected?.map(([index, mismatches]) => [(asked[index] as Candidate).mock, mismatches]),
    );
  }
  const contenders = matches.map(({ mock }) => mock);
  if (contenders.length === 0) return selection;
  const turn = contenders[0]?.takesTurns
    ? await engine.turns.claim(contenders, engine.mocks.lastOrder)
    : { winner: 0, use: 0 };
  const winner = turn && matches[turn.winner];
  if (winner) selection.choice = { mock: winner.mock, params: winner.params, use: turn.use };
  return selection;
}
