import type { Limits } from '../../base/limits.js';
import type { JournalEntry } from '../stores/journal-store.js';
import { entrySize } from './entry-size.js';

/** The latest entries that fit the journal's limits. */
export class EntryRing {
  /** Oldest first. The places before `#first` are of dropped entries. */
  #kept: ({ entry: JournalEntry; size: number } | undefined)[] = [];
  #first = 0;
  #bytes = 0;
  /** The highest id of an entry that was dropped, or never kept. */
  lastLostId = 0;

  constructor(private readonly limits: Pick<Limits, 'journalEntries' | 'journalBytes'>) {}

  /** Oldest first. */
  list(): JournalEntry[] {
    return this.#kept.filter((kept) => kept !== undefined).map(({ entry }) => entry);
  }

  /** The entries with a higher id, oldest first. It costs only as much as it gives. */
  listAfter(id: number): JournalEntry[] {
    const before = this.#kept.findLastIndex((kept) => !kept || kept.entry.id <= id);
    return this.#kept.slice(before + 1).flatMap((kept) => kept?.entry ?? []);
  }

  append(entry: JournalEntry): void {
    const { journalEntries, journalBytes } = this.limits;
    const size = entrySize(entry);
    this.#kept.push({ entry, size });
    this.#bytes += size;
    while (this.#kept.length - this.#first > journalEntries || this.#bytes > journalBytes) {
      const oldest = this.#kept[this.#first];
      this.#bytes -= oldest?.size ?? 0;
      this.lastLostId = Math.max(this.lastLostId, oldest?.entry.id ?? 0);
      this.#kept[this.#first++] = undefined;
    }
    // `shift` would move the whole of a long array on each call.
    if (this.#first * 2 > this.#kept.length) [this.#kept, this.#first] = [this.#kept.slice(this.#first), 0];
  }

  retain(keep: (entry: JournalEntry) => boolean): void {
    this.#kept = this.#kept.filter((kept) => kept && keep(kept.entry));
    this.#first = 0;
    this.#bytes = this.#kept.reduce((sum, kept) => sum + (kept?.size ?? 0), 0);
  }
}
