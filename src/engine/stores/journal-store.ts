import type { CallNotes } from '../../model/call.js';
import type { Reply } from '../../http/reply.js';
import type { RequestData } from '../../http/request.js';
import type { Awaitable } from './awaitable.js';

/** A call as the journal holds it. `reportCall` turns it into JSON only when someone asks. */
export interface JournalEntry {
  /** Rises with each call; set by the store. */
  id: number;
  /** When the request arrived, in milliseconds since 1970. */
  readonly time: number;
  readonly durationMs: number;
  /** Tells a mock from a later one of the same name. */
  readonly mockId: number | undefined;
  readonly mock: string | null;
  readonly matched: boolean;
  request: RequestData;
  reply: Reply;
  notes: CallNotes | undefined;
  /** The real sizes of bodies that were too large to keep whole. */
  truncated?: { request?: number; reply?: number };
}

/** The questions whose totals outlive eviction. */
export interface JournalScope {
  mockId?: number;
  port?: number;
  matched?: boolean;
}

export const isWithin = ({ mockId, port, matched }: JournalScope, entry: JournalEntry): boolean =>
  (mockId === undefined || mockId === entry.mockId) &&
  (port === undefined || port === entry.request.port) &&
  (matched === undefined || matched === entry.matched);

export interface JournalView {
  /** Every call in the scope, kept or not. */
  total: number;
  dropped: number;
  /** Oldest first. */
  entries: JournalEntry[];
}

/** Where a reading ended. Only the store that gave it knows what it means. */
export type Bookmark = string;

export interface JournalReading extends JournalView {
  bookmark: Bookmark;
  /** The journal holds every call with a higher id. */
  lastLostId: number;
}

export type NewCalls = Pick<JournalReading, 'entries' | 'total' | 'bookmark'>;

/**
 * `updated`: the entry was announced before, and has new notes.
 * `isSample`: it stands for more calls of its mock, which are not announced.
 */
export type JournalListener = (entry: JournalEntry, event: 'added' | 'updated', isSample?: boolean) => void;

export interface JournalStore {
  /** Counts the call, and with `keep` also stores it. Never throws and never waits. */
  add(entry: JournalEntry, keep: boolean): void;
  addNotes(entry: JournalEntry, notes: CallNotes): void;
  read(scope?: JournalScope): Awaitable<JournalReading>;
  /** The entries that were stored since a reading, at a cost that does not grow with the older ones. It may repeat some. */
  readSince(bookmark: Bookmark, scope: JournalScope): Awaitable<NewCalls>;
  /** How many calls each mock has answered. */
  counts(mockIds: readonly number[]): Awaitable<number[]>;
  /** Forgets calls and counts, of one port or of all. */
  clear(port?: number): Awaitable<void>;
  /** Takes these calls out, as if they had never been made. */
  remove(entryIds: readonly number[]): Awaitable<void>;
  /** Drops the counts of mocks that are gone. Their calls stay. */
  forgetMocks(mockIds: readonly number[]): Awaitable<void>;
  /**
   * Hears of every call, kept or not. Returns the way to stop. Other replicas' calls, which `own` leaves out,
   * come with shortened bodies, and under a flood only some of each mock's.
   */
  subscribe(listener: JournalListener, whose?: 'all' | 'own'): () => void;
  /** Hears, for as long as the store lives, of each `clear` and `remove` that this process makes. */
  onRemoval(listener: () => void): void;
}
