import type { JournalEntry, JournalScope, JournalView } from '../stores/journal-store.js';
import type { Tallies } from './tallies.js';

/** `entries` are those of the scope that the journal still holds. */
export function viewOf(entries: JournalEntry[], tallies: Tallies, scope: JournalScope): JournalView {
  const total = tallies.total(scope);
  return { total, dropped: Math.max(0, total - entries.length), entries };
}
