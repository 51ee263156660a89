import pLimit from 'p-limit';
import type { Limits } from '../../../base/limits.js';
import { pacer } from '../../../base/pacer.js';
import { entrySize } from '../../journal/entry-size.js';
import { Tallies } from '../../journal/tallies.js';
import type { Bookmark, JournalEntry } from '../../stores/journal-store.js';
import type { Link } from '../link.js';
import { type Chunk, decodeChunk } from './chunk.js';
import { APPEND, CLEAR_PORT, FORGET_MOCKS, JOURNAL_KEYS, OVERVIEW, REPLACE } from './journal-scripts.js';
import { type Outbox, packChunk, type PackedChunk } from './outbox.js';

/** Under a flood, chunks are dropped while they are being fetched, and a reading must still end. */
const MOST_READINGS = 3;

export const NEWS_CHANNEL = 'calls';

interface Overview {
  lines: string[];
  tallies: Tallies;
  lastLostId: number;
}

interface StoredCalls {
  tallies: Tallies;
  entries: JournalEntry[];
  /** The last line of the index. */
  bookmark: Bookmark;
}

/** The journal as it lies in Redis. A chunk never changes, so a replica fetches each only once. */
export class StoredJournal {
  /** By their lines in the index. */
  #fetched = new Map<string, Chunk>();
  /** How much `#fetched` has grown since it was last compared with the whole index. */
  #unprunedBytes = 0;
  readonly #readings = pLimit(1);
  #lastNumber = 0;

  constructor(
    private readonly link: Link,
    private readonly limits: Pick<Limits, 'journalEntries' | 'journalBytes'>,
  ) {}

  /** Gives the way to send it, which may be repeated until it succeeds, and which tells how many are listening. */
  prepare(outbox: Outbox): () => Promise<number> {
    const { link, limits } = this;
    const chunks = outbox.pack().flatMap((chunk) => [this.#lineOf(chunk), chunk.bytes]);
    const values = [
      ++this.#lastNumber,
      limits.journalEntries,
      limits.journalBytes,
      link.channel(NEWS_CHANNEL),
      encodeTallies(outbox.tallies),
      outbox.lastLostId,
    ];
    return () => link.evaluate(APPEND, [...JOURNAL_KEYS, `journal:sent:${link.id}`], [...values, ...chunks]);
  }

  async tallies(): Promise<Tallies> {
    const { link } = this;
    return decodeTallies(
      Object.entries(await link.run((redis) => redis.hgetall(link.key('journal:tallies')))).flat(),
    );
  }

  /** The entries are in the order of their ids. */
  async read(): Promise<StoredCalls & { lastLostId: number }> {
    const { chunks, lines, tallies, lastLostId } = await this.#refresh();
    const all = [...chunks.values()];
    const notes = new Map(all.flatMap(({ updates }) => updates));
    const entries = all.flatMap((chunk) => chunk.entries).sort((a, b) => a.id - b.id);
    if (notes.size > 0) for (const entry of entries) entry.notes = notes.get(entry.id) ?? entry.notes;
    const surplus = entries.splice(0, entries.length - this.limits.journalEntries);
    const bookmark = lines.at(-1) ?? '';
    return { tallies, entries, bookmark, lastLostId: Math.max(lastLostId, surplus.at(-1)?.id ?? 0) };
  }

  /** Goes by chunks and not by ids, since another replica's older calls may be stored after this one's newer. */
  readSince(bookmark: Bookmark): Promise<StoredCalls> {
    return this.#readings(async () => {
      if (this.#unprunedBytes > this.limits.journalBytes / 4) this.#prune([]);
      const { lines, tallies } = await this.#fetchBehind(bookmark);
      const entries = lines.flatMap((line) => this.#fetched.get(line)?.entries ?? []);
      return { tallies, entries, bookmark: lines.at(-1) ?? bookmark };
    });
  }

  async remove(ids: ReadonlySet<number>): Promise<void> {
    for (const [line, { entries, updates }] of (await this.#refresh()).chunks) {
      const removed = entries.filter(({ id }) => ids.has(id));
      if (!removed[0]) continue;
      const tallies = new Tallies();
      for (const entry of removed) tallies.count(entry, -1);
      const rest = entries.filter(({ id }) => !ids.has(id));
      const size = rest.reduce((sum, entry) => sum + entrySize(entry), 0);
      const chunk = packChunk(removed[0].request.port, { entries: rest, updates }, size);
      const values = [line, this.#lineOf(chunk), chunk.bytes, encodeTallies(tallies)];
      if ((await this.link.evaluate(REPLACE, JOURNAL_KEYS, values)) === 0) return this.remove(ids);
    }
  }

  async clear(port: number | undefined): Promise<void> {
    const { link } = this;
    if (port === undefined) await link.run((redis) => redis.del(JOURNAL_KEYS.map((name) => link.key(name))));
    else await link.evaluate(CLEAR_PORT, JOURNAL_KEYS, [port]);
  }

  async forgetMocks(mockIds: readonly number[]): Promise<void> {
    await this.link.evaluate(FORGET_MOCKS, JOURNAL_KEYS, mockIds);
  }

  #lineOf({ port, entries, lastId, size }: PackedChunk): string {
    return `${this.link.id}.${++this.#lastNumber}@${lastId} ${port} ${entries} ${size}`;
  }

  #refresh(): Promise<Overview & { chunks: ReadonlyMap<string, Chunk> }> {
    return this.#readings(async () => {
      for (let reading = 1; ; reading++) {
        const overview = await this.#fetchBehind('');
        this.#prune(overview.lines);
        if (this.#fetched.size === overview.lines.length || reading === MOST_READINGS)
          return { ...overview, chunks: new Map(this.#fetched) };
      }
    });
  }

  /** Reads the index from behind a line, and fetches the chunks that are new. */
  async #fetchBehind(known: string): Promise<Overview> {
    const { link } = this;
    const [lines, fields, lost] = await link.evaluate<[string[], string[], string]>(OVERVIEW, JOURNAL_KEYS, [
      known,
    ]);
    const missing = lines.filter((line) => !this.#fetched.has(line));
    const names = missing.map((line) => line.slice(0, line.indexOf(' ')));
    const found =
      names.length === 0
        ? []
        : await link.run((redis) => redis.callBuffer('hmget', [link.key('journal:chunks'), ...names]));
    const pause = pacer();
    for (const [at, bytes] of (found as (Buffer | null)[]).entries()) {
      if (!bytes) continue;
      this.#fetched.set(missing[at] ?? '', decodeChunk(bytes));
      this.#unprunedBytes += bytes.length;
      await pause();
    }
    // Without a note of which calls were lost, any may have been.
    return { lines, tallies: decodeTallies(fields), lastLostId: lost === '' ? Infinity : Number(lost) };
  }

  #prune(lines: readonly string[]): void {
    const held = lines.filter((line) => this.#fetched.has(line));
    this.#fetched = new Map(held.map((line) => [line, this.#fetched.get(line) as Chunk]));
    this.#unprunedBytes = 0;
  }
}

/** Plain text, since an object with a key for each of thousands of mocks is slow to build. */
function encodeTallies(tallies: Tallies): string {
  return tallies
    .list()
    .map(({ port, mockId, matched, calls }) => `${port} ${mockId} ${matched}=${calls};`)
    .join('');
}

/** `fields` are names and values in turn. */
function decodeTallies(fields: readonly string[]): Tallies {
  const tallies = new Tallies();
  for (let at = 0; at < fields.length; at += 2) {
    const [port, mockId, matched] = (fields[at] ?? '').split(' ');
    tallies.count(
      { request: { port: Number(port) }, mockId: Number(mockId), matched: matched === 'true' },
      Number(fields[at + 1]),
    );
  }
  return tallies;
}
