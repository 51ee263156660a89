import type { JournalEntry, JournalScope, JournalView } from '../stores/journal-store.js';
import type { Tallies } from './tallies.js';

export function viewOf(kept: readonly JournalEntry[], tallies: Tallies, scope: JournalScope): JournalView {
  const { mockId, port, matched } = scope;
  const entries = kept.filter(
    (entry) =>
      (mockId === undefined || entry.mockId === mockId) &&
      (port === undefined || entry.request.port === port) &&
      (matched === undefined || entry.matched === matched),
  );
  const total = tallies.total(scope);
  return { total, dropped: Math.max(0, total - entries.length), entries };
}
