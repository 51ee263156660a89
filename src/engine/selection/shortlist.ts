import { isSameList } from '../../model/is-same-list.js';
import type { Mock } from '../mock.js';
import { type Candidate, Roster } from '../roster.js';
import type { TurnStore } from '../stores/turn-store.js';
import { findCandidates, type RoutedCall } from './candidates.js';

/** The mocks that may take a call, and what a worker must be asked about them. */
export interface Shortlist {
  readonly candidates: readonly Candidate[];
  /** Those that only a worker can match, if there are any. */
  readonly roster: Roster | undefined;
  /** No other candidate can take the turn of the worker's first match. */
  readonly thenAnswer: boolean;
}

/** Shortlists by method, for the latest set of a path's mocks that began with each mock. */
const settled = new WeakMap<Mock, { onPath: readonly Mock[]; byMethod: Map<string, Shortlist> }>();

export function shortlistFor(call: RoutedCall, defaults: boolean, turns: TurnStore): Shortlist {
  const { onPath, request } = call;
  const first = onPath[0];
  if (defaults || !first?.matchesInWorker) return draw(call, defaults, turns);
  let kept = settled.get(first);
  if (!kept || !isSameList(kept.onPath, onPath)) {
    if (!onPath.every(dependsOnMethodAlone)) return draw(call, defaults, turns);
    settled.set(first, (kept = { onPath, byMethod: new Map() }));
  }
  let shortlist = kept.byMethod.get(request.data.method);
  if (!shortlist) kept.byMethod.set(request.data.method, (shortlist = draw(call, defaults, turns)));
  return shortlist;
}

const dependsOnMethodAlone = ({ isUnconditional, ttlMs, maxUses }: Mock): boolean =>
  isUnconditional && ttlMs === undefined && maxUses === undefined;

function draw(call: RoutedCall, defaults: boolean, turns: TurnStore): Shortlist {
  const candidates = findCandidates(call, defaults, turns);
  let asked: Candidate[] | undefined;
  let thenAnswer = true;
  for (const candidate of candidates) {
    if (candidate.mock.matchesInWorker) (asked ??= []).push(candidate);
    else if (candidate.mock.takesTurns) thenAnswer = false;
  }
  return { candidates, roster: asked && new Roster(asked), thenAnswer };
}
