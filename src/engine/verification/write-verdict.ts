import { mapPaced } from '../../base/pacer.js';
import { cutShort } from '../../match/value/show.js';
import { describeMismatch, type Mismatch } from '../../model/mismatch.js';
import { weigh } from '../selection/near-misses.js';
import type { JournalEntry, JournalStore } from '../stores/journal-store.js';
import { isUnderWay } from './calls-under-way.js';
import { calls, type Decision } from './decide.js';
import { type Findings, ofKind } from './survey.js';
import type { Verdict } from './verification.js';

const MOST_LISTED = 5;

function describeCall(entry: JournalEntry): string {
  const { id, request, mock } = entry;
  const label = isUnderWay(entry) ? 'not yet answered:' : `#${id}`;
  return `  ${label} ${request.method} ${cutShort(request.url)} (${mock === null ? 'unmatched' : `mock "${mock}"`})`;
}

export function writeVerdict(
  decision: Decision,
  findings: readonly Findings[],
  closest: readonly Miss[],
  waitedMs: number,
): Verdict {
  const { outcome, count, unchecked, headline, shown } = decision;
  const allErrors = findings.flatMap((each) => each.calls.flatMap(({ error }) => error ?? []));
  const errors = [...new Set(allErrors)].slice(0, MOST_LISTED);
  const lines = [
    `${outcome === 'inconclusive' ? 'Inconclusive. ' : ''}${headline}${waitedMs > 0 ? ` within ${waitedMs} ms` : ''}.`,
    ...(unchecked > 0 && outcome !== 'passed' ? whyUnchecked(findings) : []),
    ...section(
      'Errors',
      errors.map((error) => `  ${error}`),
    ),
    ...(shown ? section(shown.title, listCalls(shown.calls)) : []),
    ...section(
      'Closest calls',
      closest.flatMap(({ entry, mismatches }) => [
        describeCall(entry),
        ...mismatches.map((mismatch) => `    ${describeMismatch(mismatch)}`),
      ]),
    ),
  ];
  return {
    ok: outcome === 'passed',
    outcome,
    message: lines.join('\n'),
    count,
    unchecked,
    closest: closest.map(({ entry: { id, mock, request }, mismatches }) => ({
      id,
      method: request.method,
      url: request.url,
      mock,
      mismatches,
    })),
    errors,
  };
}

const section = (title: string, lines: string[]): string[] =>
  lines.length > 0 ? [`${title}:`, ...lines] : [];

function listCalls(listed: readonly Miss[]): string[] {
  const lines = listed.slice(0, MOST_LISTED).map(({ entry }) => describeCall(entry));
  return listed.length > MOST_LISTED ? [...lines, `  and ${listed.length - MOST_LISTED} more`] : lines;
}

function whyUnchecked(findings: readonly Findings[]): string[] {
  const most = (count: (each: Findings) => number): number => Math.max(...findings.map(count));
  const dropped = most((each) => each.dropped);
  const partial = (each: Findings, underWay: boolean): number =>
    ofKind(each, 'truncated').filter(({ entry }) => isUnderWay(entry) === underWay).length;
  const truncated = most((each) => partial(each, false));
  const streaming = most((each) => partial(each, true));
  const broken = most((each) => ofKind(each, 'broken').length);
  return [
    dropped > 0 &&
      `The journal does not hold ${calls(dropped)}: it was full and dropped the oldest, or a mock has preserveHistory: false. ` +
        'Count by mock, port or matched alone, which stays exact, or reset the calls between tests, or raise the journal limits.',
    truncated > 0 &&
      `The journal holds only the beginning of the body of ${calls(truncated)}; raise its limit in bytes.`,
    streaming > 0 && `A proxy is still forwarding ${calls(streaming)}; verify once it has answered.`,
    broken > 0 && `The check broke down, which left ${calls(broken)} unchecked.`,
  ].filter((line) => line !== false);
}

const MOST_REPORTED = 3;
const MOST_EXAMINED = 1000;

interface Miss {
  readonly entry: JournalEntry;
  readonly mismatches: Mismatch[];
}

/** The calls that came nearest to passing a filter. Of calls that differ in the same way, the latest. */
export async function closestCalls(journal: JournalStore, findings: Findings): Promise<Miss[]> {
  const { judge, elsewhere } = findings;
  const misses: Miss[] = [
    ...(await mapPaced(elsewhere, async (entry) => ({ ...(await judge.judge(entry)), entry }))),
    ...(await turnedAway(journal, findings)),
    ...ofKind(findings, 'mismatch'),
  ];
  const distinct = new Map(
    await mapPaced(misses, (miss) => [JSON.stringify(miss.mismatches), miss] as const),
  );
  const weighed = await mapPaced([...distinct.values()].slice(-MOST_EXAMINED), (miss) => ({
    miss,
    remoteness: miss.mismatches.reduce((sum, each) => sum + weigh(each), 0),
  }));
  return weighed
    .sort((a, b) => a.remoteness - b.remoteness || b.miss.entry.id - a.miss.entry.id)
    .slice(0, MOST_REPORTED)
    .map(({ miss }) => miss);
}

/** When a mock got too few calls, the reason is most often among those that nearly matched it. */
async function turnedAway(journal: JournalStore, { judge: { filter } }: Findings): Promise<Miss[]> {
  if (filter.mock === undefined) return [];
  const { entries } = await journal.read({ matched: false });
  return entries.flatMap((entry) => {
    if (entry.id <= (filter.after ?? 0)) return [];
    const near = entry.notes?.nearMisses?.find(({ mock }) => mock === filter.mock);
    return near ? [{ entry, mismatches: near.mismatches }] : [];
  });
}
