import type { CallNotes } from '../../model/call.js';
import type { Limits } from '../../base/limits.js';
import { ownText, trimEntry } from '../journal/entry-size.js';
import { EntryRing } from '../journal/entry-ring.js';
import { Tallies } from '../journal/tallies.js';
import type {
  Bookmark,
  JournalEntry,
  JournalListener,
  JournalReading,
  JournalScope,
  JournalStore,
  NewCalls,
} from './journal-store.js';

export class MemoryJournalStore implements JournalStore {
  readonly #kept: EntryRing;
  readonly #tallies = new Tallies();
  readonly #listeners = new Set<JournalListener>();
  readonly #removalListeners: (() => void)[] = [];
  #lastId = 0;

  constructor(private readonly limits: Pick<Limits, 'journalEntries' | 'journalBytes'>) {
    this.#kept = new EntryRing(limits);
  }

  add(entry: JournalEntry, keep: boolean): void {
    entry.id = ++this.#lastId;
    this.#tallies.count(entry, 1);
    if (keep) {
      trimEntry(entry, this.limits.journalBytes);
      this.#kept.append(entry);
    } else this.#kept.lastLostId = entry.id;
    for (const listener of this.#listeners) listener(entry, 'added');
  }

  addNotes(entry: JournalEntry, notes: CallNotes): void {
    entry.notes = ownText({ ...entry.notes, ...notes });
    const kept = this.#kept.find(entry.id);
    if (kept) kept.notes = entry.notes;
    for (const listener of this.#listeners) listener(entry, 'updated');
  }

  async read(scope: JournalScope = {}): Promise<JournalReading> {
    await this.#kept.unpack();
    const { lastLostId } = this.#kept;
    return { ...this.#tallies.view(this.#kept.list(), scope), lastLostId, bookmark: String(this.#lastId) };
  }

  readSince(bookmark: Bookmark, scope: JournalScope): NewCalls {
    const { entries, total } = this.#tallies.view(this.#kept.listAfter(Number(bookmark)), scope);
    return { entries, total, bookmark: String(this.#lastId) };
  }

  counts(mockIds: readonly number[]): number[] {
    return mockIds.map((mockId) => this.#tallies.total({ mockId }));
  }

  clear(port?: number): void {
    this.#tallies.clear(port);
    if (port === undefined) this.#kept.clear();
    else this.#kept.retain((entry) => entry.request.port !== port);
    for (const listener of this.#removalListeners) listener();
  }

  remove(entryIds: readonly number[]): void {
    const ids = new Set(entryIds);
    for (const entry of this.#kept.list()) if (ids.has(entry.id)) this.#tallies.uncount(entry);
    this.#kept.retain((entry) => !ids.has(entry.id));
    for (const listener of this.#removalListeners) listener();
  }

  forgetMocks(mockIds: readonly number[]): void {
    this.#tallies.forgetMocks(mockIds);
  }

  subscribe(listener: JournalListener): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  onRemoval(listener: () => void): void {
    this.#removalListeners.push(listener);
  }
}
