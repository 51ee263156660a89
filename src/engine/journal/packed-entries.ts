import type { CallNotes } from '../../model/call.js';
import type { Limits } from '../../base/limits.js';
import type { JournalEntry, JournalScope } from '../stores/journal-store.js';
import { Slabs } from './body-slot.js';
import { entrySize } from './entry-size.js';
import { EntrySlot } from './entry-slot.js';

/**
 * The latest entries that fit the journal's limits, in slots that are used again. Under load an entry would live
 * just long enough for the garbage collector to move each of its objects twice, and then to mark them.
 */
export class PackedEntries {
  /** A ring: the oldest entry is at `#first`. */
  #slots: EntrySlot[] = [];
  #first = 0;
  #count = 0;
  #bytes = 0;
  readonly #slabs = new Slabs();

  constructor(private readonly limits: Pick<Limits, 'journalEntries' | 'journalBytes'>) {}

  /** Oldest first. */
  list(scope: JournalScope = {}): JournalEntry[] {
    return this.#inOrder()
      .filter((slot) => slot.isWithin(scope))
      .map((slot) => slot.unpack());
  }

  append(entry: JournalEntry): void {
    const { journalEntries, journalBytes } = this.limits;
    const size = entrySize(entry);
    while (this.#count > 0 && (this.#count >= journalEntries || this.#bytes + size > journalBytes))
      this.#evict();
    if (journalEntries === 0 || size > journalBytes) return;
    if (this.#count === this.#slots.length) this.#grow();
    this.#at(this.#count++).pack(entry, size, this.#slabs);
    this.#bytes += size;
  }

  /** Takes the entries out one by one, oldest first, and keeps their slots. */
  *drain(): Generator<JournalEntry> {
    while (this.#count > 0) {
      const entry = this.#at(0).unpack();
      this.#evict();
      yield entry;
    }
  }

  setNotes(id: number, notes: CallNotes): void {
    // Ids rise, and late notes are most often for a recent call.
    for (let index = this.#count - 1; index >= 0 && this.#at(index).id >= id; index--) {
      if (this.#at(index).id === id) this.#at(index).setNotes(notes);
    }
  }

  retain(keep: (entry: JournalEntry) => boolean): void {
    const kept = this.list().filter(keep);
    [this.#slots, this.#first, this.#count, this.#bytes] = [[], 0, 0, 0];
    for (const entry of kept) this.append(entry);
  }

  #at(index: number): EntrySlot {
    return this.#slots[(this.#first + index) % this.#slots.length] as EntrySlot;
  }

  #inOrder(): EntrySlot[] {
    return Array.from({ length: this.#count }, (_, index) => this.#at(index));
  }

  #evict(): void {
    const oldest = this.#at(0);
    this.#bytes -= oldest.size;
    oldest.empty();
    this.#first = (this.#first + 1) % this.#slots.length;
    this.#count--;
  }

  #grow(): void {
    const more = Math.min(Math.max(16, this.#count), this.limits.journalEntries - this.#count);
    this.#slots = this.#inOrder().concat(Array.from({ length: more }, () => new EntrySlot()));
    this.#first = 0;
  }
}
