import type { CallNotes } from '../../model/call.js';
import type { Mismatch } from '../../model/mismatch.js';
import type { Answer } from '../../respond/answer.js';
import type { Engine } from '../engine.js';
import type { Mock } from '../mock.js';
import type { Candidate } from '../roster.js';
import type { Awaitable } from '../stores/awaitable.js';
import type { RoutedCall } from './candidates.js';
import { shortlistFor } from './shortlist.js';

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
export function select(engine: Engine, call: RoutedCall, defaults: boolean): Awaitable<Selection> {
  const { candidates, roster, thenAnswer } = shortlistFor(call, defaults, engine.turns);
  if (!roster) return takeTurn(engine, candidates, {});
  const asked = roster.candidates;
  return engine.workers
    .ask({ kind: 'match', thenAnswer }, roster, call)
    .then(({ matched, answer, notes, rejected }) => {
      const first = asked[matched[0] ?? -1];
      if (answer && first)
        return { choice: { mock: first.mock, params: first.params, use: 0, answer }, notes };
      const passed = new Set(matched.map((index) => asked[index]));
      const matches = candidates.filter((each) => !each.mock.matchesInWorker || passed.has(each));
      const reasons = rejected?.map(
        ([index, mismatches]) => [(asked[index] as Candidate).mock, mismatches] as const,
      );
      return takeTurn(engine, matches, { notes, rejected: new Map(reasons) });
    });
}

/** Completes `selection` with the match whose turn it is. */
function takeTurn(engine: Engine, matches: readonly Candidate[], selection: Selection): Awaitable<Selection> {
  const first = matches[0];
  if (!first?.mock.takesTurns) return withChoice(selection, first, 0);
  const contenders = matches.map(({ mock }) => mock);
  return Promise.resolve(engine.turns.claim(contenders, engine.mocks.lastOrder)).then((turn) =>
    turn ? withChoice(selection, matches[turn.winner], turn.use) : selection,
  );
}

function withChoice(selection: Selection, winner: Candidate | undefined, use: number): Selection {
  if (winner) selection.choice = { mock: winner.mock, params: winner.params, use, answer: undefined };
  return selection;
}
