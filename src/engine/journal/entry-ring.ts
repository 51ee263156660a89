import type { Limits } from '../../base/limits.js';
import { mapPaced } from '../../base/pacer.js';
import type { JournalEntry } from '../stores/journal-store.js';
import { EntrySlot } from './entry-slot.js';
import { Slabs } from './slabs.js';

/** The latest entries that fit the journal's limits. */
export class EntryRing {
  /** Oldest first. The places before `#first` are of dropped entries. */
  #kept: (EntrySlot | undefined)[] = [];
  readonly #slabs = new Slabs();
  /** The slot of the entry that was dropped last. */
  #spare?: EntrySlot;
  #first = 0;
  #bytes = 0;
  /** The highest id of an entry that was dropped, or never kept. */
  lastLostId = 0;

  constructor(private readonly limits: Pick<Limits, 'journalEntries' | 'journalBytes'>) {}

  /** Makes the next `list` quick, and lets calls in meanwhile. */
  async unpack(): Promise<void> {
    const packed = this.#kept.filter((kept) => kept?.isPacked);
    await mapPaced(packed, (kept) => kept?.unpack());
  }

  /** Oldest first. */
  slots(): Pick<EntrySlot, 'entry' | 'view' | 'size'>[] {
    return this.#kept.filter((kept) => kept !== undefined);
  }

  list(): JournalEntry[] {
    return this.slots().map(({ entry }) => entry);
  }

  /** The entries with a higher id, oldest first. It costs only as much as it gives. */
  listAfter(id: number): JournalEntry[] {
    const before = this.#kept.findLastIndex((kept) => !kept || kept.id <= id);
    return this.#kept.slice(before + 1).flatMap((kept) => kept?.entry ?? []);
  }

  find(id: number): JournalEntry | undefined {
    return this.#kept.findLast((kept) => !kept || kept.id === id)?.entry;
  }

  append(entry: JournalEntry): void {
    const { journalEntries, journalBytes } = this.limits;
    const slot = this.#spare ?? new EntrySlot(this.#slabs);
    this.#spare = undefined;
    slot.fill(entry);
    this.#kept.push(slot);
    this.#bytes += slot.size;
    while (this.#kept.length - this.#first > journalEntries || this.#bytes > journalBytes) {
      const oldest = (this.#spare = this.#kept[this.#first] as EntrySlot);
      this.#bytes -= oldest.size;
      this.lastLostId = Math.max(this.lastLostId, oldest.id);
      oldest.empty();
      this.#kept[this.#first++] = undefined;
    }
    // `shift` would move the whole of a long array on each call.
    if (this.#first * 2 > this.#kept.length) [this.#kept, this.#first] = [this.#kept.slice(this.#first), 0];
  }

  clear(): void {
    for (const slot of this.#kept) slot?.empty();
    [this.#kept, this.#first, this.#bytes] = [[], 0, 0];
  }

  retain(keep: (entry: JournalEntry) => boolean): void {
    this.#kept = this.#kept.filter((kept) => kept && keep(kept.entry));
    this.#first = 0;
    this.#bytes = this.#kept.reduce((sum, kept) => sum + (kept?.size ?? 0), 0);
  }
}
