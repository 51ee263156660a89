import {
  isWithin,
  type JournalEntry,
  type JournalScope,
  type JournalStore,
} from '../stores/journal-store.js';

/** These calls will be answered after all of the journal's, so their ids are higher, even than the times that Redis uses. */
const FIRST_ID = 2 ** 53 - 2 ** 40;

export const isUnderWay = ({ id }: JournalEntry): boolean => id >= FIRST_ID;

/** Calls that have come, but that a delay or a proxy still keeps out of the journal. */
export class CallsUnderWay {
  readonly #entries = new Set<JournalEntry>();
  readonly listeners = new Set<(entry: JournalEntry) => void>();
  #nextId = FIRST_ID;

  /** Returns the way to withdraw it. */
  add(entry: JournalEntry): () => void {
    entry.id = this.#nextId++;
    this.#entries.add(entry);
    for (const listener of this.listeners) listener(entry);
    return () => this.#entries.delete(entry);
  }

  within(scope: JournalScope): JournalEntry[] {
    return [...this.#entries].filter((entry) => isWithin(scope, entry));
  }
}

const byJournal = new WeakMap<JournalStore, CallsUnderWay>();

export function callsUnderWay(journal: JournalStore): CallsUnderWay {
  const calls = byJournal.get(journal) ?? new CallsUnderWay();
  byJournal.set(journal, calls);
  return calls;
}
