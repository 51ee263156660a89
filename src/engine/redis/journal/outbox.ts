import type { Limits } from '../../../base/limits.js';
import { trimEntry } from '../../journal/entry-size.js';
import { EntryRing } from '../../journal/entry-ring.js';
import { Tallies } from '../../journal/tallies.js';
import type { JournalEntry } from '../../stores/journal-store.js';
import { type Chunk, encodeChunk } from './chunk.js';

/** Redis drops whole chunks, so each is a small part of the journal. */
const CHUNKS_PER_JOURNAL = 32;
/** More than the event stream shows at once, so that it knows when to tell a page to reload. */
export const MOST_NEWS = 250;
/** `trimEntry` keeps a quarter of this: enough to name a SOAP operation. */
const NEWS_BYTES = 16 * 1024;

export interface PackedChunk {
  port: number;
  entries: number;
  lastId: number;
  /** As the journal's limit counts it. */
  size: number;
  bytes: Buffer;
}

/** What this replica has not sent to Redis yet. It holds no more than the journal would; the rest is only counted. */
export class Outbox {
  readonly tallies = new Tallies();
  /** For replicas that are listening: the first calls, and one of each mock, so that no wait is left unwoken. */
  readonly news: Record<'added' | 'updated', JournalEntry[]> = { added: [], updated: [] };
  readonly #kept: EntryRing;
  readonly #updated: EntryRing;

  constructor(private readonly limits: Pick<Limits, 'journalEntries' | 'journalBytes'>) {
    this.#kept = new EntryRing(limits);
    this.#updated = new EntryRing(limits);
  }

  /** The highest id of a call that is only counted. */
  get lastLostId(): number {
    return this.#kept.lastLostId;
  }

  add(entry: JournalEntry, keep: boolean): void {
    const isFirstOfMock = this.tallies.count(entry, 1) === 1;
    if (keep) {
      trimEntry(entry, this.limits.journalBytes);
      this.#kept.append(entry);
    } else this.#kept.lastLostId = entry.id;
    if (isFirstOfMock || this.news.added.length < MOST_NEWS) this.news.added.push(shortened(entry));
  }

  update(entry: JournalEntry): void {
    this.#updated.append(entry);
    if (this.news.updated.length < MOST_NEWS) this.news.updated.push(shortened(entry));
  }

  /** Each chunk is of one port, so that Redis can clear a port without opening any. */
  pack(): PackedChunk[] {
    const mostEntries = this.limits.journalEntries / CHUNKS_PER_JOURNAL;
    const mostBytes = this.limits.journalBytes / CHUNKS_PER_JOURNAL;
    const packed: PackedChunk[] = [];
    const open = new Map<number, Chunk & { size: number; place: number }>();
    const close = (port: number): void => {
      const chunk = open.get(port);
      if (chunk) packed[chunk.place] = packChunk(port, chunk, chunk.size);
    };
    let places = 0;
    const chunkFor = ({ request: { port } }: JournalEntry, size: number): Chunk => {
      let chunk = open.get(port);
      if (!chunk || chunk.entries.length >= mostEntries || chunk.size + size > mostBytes) {
        close(port);
        open.set(port, (chunk = { place: places++, size: 0, entries: [], updates: [] }));
      }
      chunk.size += size;
      return chunk;
    };
    for (const { view, size } of this.#kept.slots()) chunkFor(view, size).entries.push(view);
    for (const entry of new Map(this.#updated.list().map((each) => [each.id, each])).values())
      chunkFor(entry, JSON.stringify(entry.notes).length).updates.push([entry.id, entry.notes]);
    for (const port of open.keys()) close(port);
    return packed;
  }
}

export function packChunk(port: number, chunk: Chunk, size: number): PackedChunk {
  const bytes = encodeChunk(chunk);
  const lastId = chunk.entries.at(-1)?.id ?? 0;
  return { port, lastId, entries: chunk.entries.length, size: Math.max(size, bytes.length), bytes };
}

function shortened(entry: JournalEntry): JournalEntry {
  if (entry.request.body.length + entry.reply.body.length <= NEWS_BYTES / 4) return entry;
  const copy = { ...entry };
  trimEntry(copy, NEWS_BYTES);
  return copy;
}
