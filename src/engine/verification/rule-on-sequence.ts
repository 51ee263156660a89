import type { JournalEntry } from '../stores/journal-store.js';
import type { Ruling } from './ruling.js';
import { type Findings, ofKind, uncheckedIn } from './survey.js';
import { calls, describeFilter } from './wording.js';

/** Times are whole milliseconds, so only a gap this wide shows which of two calls came first. */
const CERTAIN_GAP_MS = 2;

/** Entry id → place. The journal is in the order of answering, in which a slow call falls behind later ones. */
function arrivalOrder(steps: readonly Findings[]): Map<number, number> {
  const byId = new Map(steps.flatMap((step) => ofKind(step, 'match').map(({ entry }) => [entry.id, entry])));
  const ordered: JournalEntry[] = [];
  for (const entry of [...byId.values()].sort((a, b) => a.id - b.id)) {
    const after = ordered.findLastIndex(({ time }) => time - entry.time < CERTAIN_GAP_MS);
    ordered.splice(after + 1, 0, entry);
  }
  return new Map(ordered.map(({ id }, place) => [id, place]));
}

export function ruleOnSequence(steps: readonly Findings[]): Ruling {
  const places = arrivalOrder(steps);
  let reached = -1;
  // Taking the earliest call for each step leaves the most room for the rest.
  const stuckAt = steps.findIndex((step) => {
    reached = ofKind(step, 'match').reduce((earliest, { entry }) => {
      const place = places.get(entry.id) as number;
      return place > reached ? Math.min(earliest, place) : earliest;
    }, Infinity);
    return reached === Infinity;
  });
  const stuck = steps[stuckAt];
  const expected = `Expected a sequence of ${calls(steps.length)}`;
  if (!stuck)
    return {
      outcome: 'passed',
      count: steps.length,
      unchecked: 0,
      final: true,
      headline: `${expected}, and got it`,
    };

  // Calls that are missing for a later step cannot help this one.
  const unchecked = Math.max(...steps.slice(0, stuckAt + 1).map(uncheckedIn));
  const neverCame = steps.some((step) => ofKind(step, 'match').length + uncheckedIn(step) === 0);
  const early = ofKind(stuck, 'match');
  const after = early.length > 0 ? ` after step ${stuckAt}` : '';
  return {
    outcome: unchecked === 0 || neverCame ? 'failed' : 'inconclusive',
    count: stuckAt,
    unchecked,
    final: false,
    headline: `${expected}, but found no call for step ${stuckAt + 1} (${describeFilter(stuck.judge.filter)})${after}`,
    lacking: early.length === 0 ? stuck : undefined,
    shown:
      early.length > 0
        ? { title: `Calls for step ${stuckAt + 1} that came too early`, calls: early }
        : undefined,
  };
}
