import type { Mismatch } from '../../model/mismatch.js';
import { weigh } from '../selection/near-misses.js';
import type { JournalEntry, JournalStore } from '../stores/journal-store.js';
import { type Findings, ofKind } from './survey.js';

const MOST_REPORTED = 3;
const MOST_EXAMINED = 1000;

export interface Miss {
  readonly entry: JournalEntry;
  readonly mismatches: Mismatch[];
}

/** The calls that came nearest to passing a filter. Of calls that differ in the same way, the latest. */
export async function closestCalls(journal: JournalStore, findings: Findings): Promise<Miss[]> {
  const misses = [...(await turnedAway(journal, findings)), ...ofKind(findings, 'mismatch')];
  const distinct = new Map(misses.map((miss) => [JSON.stringify(miss.mismatches), miss]));
  return [...distinct.values()]
    .slice(-MOST_EXAMINED)
    .map((miss) => ({ miss, remoteness: miss.mismatches.reduce((sum, each) => sum + weigh(each), 0) }))
    .sort((a, b) => a.remoteness - b.remoteness || b.miss.entry.id - a.miss.entry.id)
    .slice(0, MOST_REPORTED)
    .map(({ miss }) => miss);
}

/** When a mock got too few calls, the reason is most often among those that nearly matched it. */
async function turnedAway(journal: JournalStore, { judge: { filter } }: Findings): Promise<Miss[]> {
  if (filter.mock === undefined) return [];
  const { entries } = await journal.read({ matched: false });
  return entries.flatMap((entry) => {
    const near = entry.notes?.nearMisses?.find(({ mock }) => mock === filter.mock);
    return near ? [{ entry, mismatches: near.mismatches }] : [];
  });
}
