import type { Json } from '../../json/json.js';
import { cutShort, show } from '../../match/value/show.js';
import type { JournalEntry } from '../stores/journal-store.js';
import type { Bounds } from './read-verification.js';
import { type Findings, type Gain, type JudgedCall, ofKind, uncheckedIn } from './survey.js';
import type { CallFilter, Verdict } from './verification.js';

/** The decision at one moment, before it is put into words. */
export interface Decision extends Pick<Verdict, 'outcome' | 'count' | 'unchecked'> {
  /** Waiting for more calls is of no use. */
  readonly final: boolean;
  /** Whether these new calls, of each filter, are enough to change the decision. */
  readonly mayChangeBy: (gains: readonly Gain[]) => boolean;
  readonly headline: string;
  /** The filter for which calls are lacking. */
  readonly lacking?: Findings;
  /** Matching calls that show what went wrong: too many, or out of order. */
  readonly shown?: { title: string; calls: readonly JudgedCall[] };
}

export function decideCount(findings: Findings, bounds: Bounds): Decision {
  const { atLeast, atMost } = bounds;
  const { onlyCounts, filter } = findings.judge;
  const matching = ofKind(findings, 'match');
  const count = matching.length + (onlyCounts ? findings.dropped : 0);
  // A predicate that never once gave an answer is more likely faulty than proof that no call matched.
  const threw = findings.calls.filter(({ kind, error }) => kind === 'mismatch' && error !== undefined).length;
  const everAnswered =
    count > 0 ||
    findings.calls.some(({ error, mismatches }) => !error && mismatches[0]?.check === 'predicate');
  const doubted = atLeast === 0 && !everAnswered ? threw : 0;
  const unchecked = onlyCounts ? 0 : uncheckedIn(findings) + doubted;

  const most = count + unchecked;
  const fails = count > atMost || most < atLeast;
  const passes = count >= atLeast && most <= atMost;
  const onlyForbids = atLeast === 0 && atMost !== Infinity;
  const got = unchecked > 0 ? `between ${count} and ${most}` : String(count);
  return {
    outcome: fails ? 'failed' : passes ? 'passed' : 'inconclusive',
    count,
    unchecked,
    final: count > atMost || (count >= atLeast && !onlyForbids),
    mayChangeBy: ([gain]) => count + (gain?.count ?? 0) >= (onlyForbids ? atMost + 1 : atLeast),
    headline: `Expected ${describeBounds(bounds)} ${describeFilter(filter)}, ${fails ? 'but' : 'and'} got ${got}`,
    lacking: count < atLeast ? findings : undefined,
    shown: count > atMost ? { title: 'Matching calls', calls: matching } : undefined,
  };
}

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

export function decideSequence(steps: readonly Findings[]): Decision {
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
      mayChangeBy: () => false,
      headline: `${expected}, and got it`,
    };

  // Calls that are missing for a later step cannot help this one.
  const unchecked = Math.max(...steps.slice(0, stuckAt + 1).map(uncheckedIn));
  const neverCame = steps.some((step) => ofKind(step, 'match').length + uncheckedIn(step) === 0);
  const early = ofKind(stuck, 'match');
  const lastEarly = early.reduce((last, { entry }) => Math.max(last, entry.time), -Infinity);
  const after = early.length > 0 ? ` after step ${stuckAt}` : '';
  return {
    outcome: unchecked === 0 || neverCame ? 'failed' : 'inconclusive',
    count: stuckAt,
    unchecked,
    final: false,
    // A call for an earlier step helps only if it arrived before one for this step, and was slow to be answered.
    mayChangeBy: (gains) =>
      gains.slice(0, stuckAt).some(({ firstTime }) => firstTime <= lastEarly) ||
      Boolean(gains[stuckAt]?.count),
    headline: `${expected}, but found no call for step ${stuckAt + 1} (${describeFilter(stuck.judge.filter)})${after}`,
    lacking: early.length === 0 ? stuck : undefined,
    shown:
      early.length > 0
        ? { title: `Calls for step ${stuckAt + 1} that came too early`, calls: early }
        : undefined,
  };
}

export const calls = (count: number): string => `${count} ${count === 1 ? 'call' : 'calls'}`;

function describeBounds({ atLeast, atMost }: Bounds): string {
  if (atMost === 0) return 'no call';
  if (atLeast === atMost) return `exactly ${calls(atLeast)}`;
  if (atMost === Infinity) return `at least ${calls(atLeast)}`;
  return atLeast === 0 ? `at most ${calls(atMost)}` : `${atLeast} to ${calls(atMost)}`;
}

/** Follows the word "call". */
function describeFilter(filter: CallFilter): string {
  const { mock, port, matched, operation, after, method, path, match, predicate, vars } = filter;
  const target = [method && [method].flat().join(' or '), path].filter(Boolean).join(' ');
  const parts = [
    operation !== undefined && `of operation ${show(operation)}`,
    target && `${path === undefined ? 'with' : 'to'} ${target}`,
    mock !== undefined && `${target ? 'answered by' : 'to'} mock ${show(mock)}`,
    port !== undefined && `on port ${port}`,
    after !== undefined && `after #${after}`,
    matched !== undefined && `that ${matched ? 'a' : 'no'} mock matched`,
    match && `matching ${show(match)}`,
    predicate && `passing ${cutShort(predicate.trim().replace(/\s+/g, ' '))}`,
    predicate && vars && `with vars ${show(vars as Json)}`,
  ];
  return parts.filter(Boolean).join(' ') || 'of any kind';
}
