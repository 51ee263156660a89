import type { CallNotes } from '../../model/call.js';
import type { Limits } from '../../model/limits.js';
import { entrySize, truncateBodies } from '../journal/entry-size.js';
import type {
  JournalEntry,
  JournalListener,
  JournalScope,
  JournalStore,
  JournalView,
} from './journal-store.js';

interface Tally {
  matched: number;
  unmatched: number;
}

export class MemoryJournalStore implements JournalStore {
  /** Evicted slots before `#first` are emptied, and cut off now and then, so that eviction takes constant time. */
  #entries: (JournalEntry | undefined)[] = [];
  #sizes: number[] = [];
  #first = 0;
  #bytes = 0;
  #lastId = 0;
  /** Port → mock id, or 0 for none → calls. */
  readonly #tallies = new Map<number, Map<number, Tally>>();
  readonly #listeners = new Set<JournalListener>();

  constructor(private readonly limits: Pick<Limits, 'journalEntries' | 'journalBytes'>) {}

  add(entry: JournalEntry, keep: boolean): void {
    entry.id = ++this.#lastId;
    this.#tally(entry.request.port, entry.mockId)[entry.matched ? 'matched' : 'unmatched']++;
    if (keep) {
      truncateBodies(entry, this.limits.journalBytes);
      this.#append(entry);
    }
    for (const listener of this.#listeners) listener(entry, 'added');
  }

  addNotes(entry: JournalEntry, notes: CallNotes): void {
    entry.notes = { ...entry.notes, ...notes };
    for (const listener of this.#listeners) listener(entry, 'updated');
  }

  read({ mockId, port, matched }: JournalScope = {}): JournalView {
    const entries = this.#kept().filter(
      (entry) =>
        (mockId === undefined || entry.mockId === mockId) &&
        (port === undefined || entry.request.port === port) &&
        (matched === undefined || entry.matched === matched),
    );
    const total = this.#total({ mockId, port, matched });
    return { total, dropped: Math.max(0, total - entries.length), entries };
  }

  counts(mockIds: readonly number[]): number[] {
    return mockIds.map((mockId) => this.#total({ mockId }));
  }

  clear(port?: number): void {
    if (port === undefined) this.#tallies.clear();
    else this.#tallies.delete(port);
    this.#retain((entry) => port !== undefined && entry.request.port !== port);
  }

  remove(entryIds: readonly number[]): void {
    const ids = new Set(entryIds);
    for (const { id, request, mockId = 0, matched } of this.#kept()) {
      const ofPort = ids.has(id) ? this.#tallies.get(request.port) : undefined;
      const tally = ofPort?.get(mockId) ?? ofPort?.get(0);
      if (tally) tally[matched ? 'matched' : 'unmatched']--;
    }
    this.#retain((entry) => !ids.has(entry.id));
  }

  forgetMocks(mockIds: readonly number[]): void {
    for (const [port, ofPort] of this.#tallies) {
      for (const mockId of mockIds) {
        const tally = ofPort.get(mockId);
        if (!tally) continue;
        ofPort.delete(mockId);
        const rest = this.#tally(port, undefined);
        rest.matched += tally.matched;
        rest.unmatched += tally.unmatched;
      }
    }
  }

  subscribe(listener: JournalListener): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  #kept(): JournalEntry[] {
    return this.#entries.slice(this.#first) as JournalEntry[];
  }

  #append(entry: JournalEntry): void {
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

  #retain(keep: (entry: JournalEntry) => boolean): void {
    const kept = this.#kept().filter(keep);
    [this.#entries, this.#sizes, this.#first, this.#bytes] = [[], [], 0, 0];
    for (const entry of kept) this.#append(entry);
  }

  #tally(port: number, mockId = 0): Tally {
    let ofPort = this.#tallies.get(port);
    if (!ofPort) this.#tallies.set(port, (ofPort = new Map<number, Tally>()));
    let tally = ofPort.get(mockId);
    if (!tally) ofPort.set(mockId, (tally = { matched: 0, unmatched: 0 }));
    return tally;
  }

  #total({ mockId, port, matched }: JournalScope): number {
    let total = 0;
    for (const ofPort of port === undefined ? this.#tallies.values() : [this.#tallies.get(port)]) {
      for (const tally of (mockId === undefined ? ofPort?.values() : [ofPort?.get(mockId)]) ?? []) {
        if (tally)
          total += (matched === false ? 0 : tally.matched) + (matched === true ? 0 : tally.unmatched);
      }
    }
    return total;
  }
}
