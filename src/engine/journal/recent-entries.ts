import type { Limits } from '../../model/limits.js';
import type { JournalEntry } from '../stores/journal-store.js';
import { entrySize } from './entry-size.js';

/** The latest entries that fit the journal's limits. */
export class RecentEntries {
  /** Evicted slots before `#first` are emptied, and cut off now and then, so that eviction takes constant time. */
  #entries: (JournalEntry | undefined)[] = [];
  #sizes: number[] = [];
  #first = 0;
  #bytes = 0;

  constructor(private readonly limits: Pick<Limits, 'journalEntries' | 'journalBytes'>) {}

  /** Oldest first. */
  list(): JournalEntry[] {
    return this.#entries.slice(this.#first) as JournalEntry[];
  }

  append(entry: JournalEntry): void {
    const size = entrySize(entry);
    this.#entries.push(entry);
    this.#sizes.push(size);
    this.#bytes += size;
    const { journalEntries, journalBytes } = this.limits;
    while (this.#entries.length - this.#first > journalEntries || this.#bytes > journalBytes) {
      this.#bytes -= this.#sizes[this.#first] ?? 0;
      this.#entries[this.#first++] = undefined;
    }
    if (this.#first * 2 > this.#entries.length) {
      this.#entries = this.#entries.slice(this.#first);
      this.#sizes = this.#sizes.slice(this.#first);
      this.#first = 0;
    }
  }

  retain(keep: (entry: JournalEntry) => boolean): void {
    const kept = this.list().filter(keep);
    [this.#entries, this.#sizes, this.#first, this.#bytes] = [[], [], 0, 0];
    for (const entry of kept) this.append(entry);
  }
}
