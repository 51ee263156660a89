import type { Bounds } from './read-verification.js';
import type { Ruling } from './ruling.js';
import { type Findings, ofKind, uncheckedIn } from './survey.js';
import { describeBounds, describeFilter } from './wording.js';

export function ruleOnCount(findings: Findings, bounds: Bounds): Ruling {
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
    headline: `Expected ${describeBounds(bounds)} ${describeFilter(filter)}, ${fails ? 'but' : 'and'} got ${got}`,
    lacking: count < atLeast ? findings : undefined,
    shown: count > atMost ? { title: 'Matching calls', calls: matching } : undefined,
  };
}
