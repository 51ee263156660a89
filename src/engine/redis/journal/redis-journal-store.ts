import pLimit from 'p-limit';
import type { CallNotes } from '../../../model/call.js';
import type { Limits } from '../../../base/limits.js';
import type {
  Bookmark,
  JournalEntry,
  JournalListener,
  JournalReading,
  JournalScope,
  JournalStore,
  NewCalls,
} from '../../stores/journal-store.js';
import type { Link } from '../link.js';
import { ignoreOutage } from '../outage.js';
import type { Peers } from '../peers.js';
import { CallIds } from './call-ids.js';
import { decodeChunk, encodeChunk } from './chunk.js';
import { MOST_NEWS, Outbox } from './outbox.js';
import { NEWS_CHANNEL, StoredJournal } from './stored-journal.js';

/** Also the most that a killed replica takes with it. */
const FLUSH_MS = 50;
/** Under a flood that nobody watches, larger batches cost less for each call. */
const FLOOD_FLUSH_MS = 500;
const FIRST_CLOCK_READINGS = 5;

/** Calls go to Redis in batches, and whoever reads first has every replica send what it holds. */
export class RedisJournalStore implements JournalStore {
  readonly #ids: CallIds;
  readonly #stored: StoredJournal;
  readonly #flushes = pLimit(1);
  readonly #listeners = new Set<JournalListener>();
  readonly #removalListeners: (() => void)[] = [];
  /** Those that also hear of other replicas' calls. */
  readonly #audience = new Set<JournalListener>();
  #listening?: Promise<void>;
  #outbox?: Outbox;
  #unconfirmed?: { send: () => Promise<number>; news: Outbox['news'] };
  #timer?: NodeJS.Timeout;
  #flushMs = FLUSH_MS;

  constructor(
    private readonly link: Link,
    private readonly peers: Peers,
    private readonly limits: Pick<Limits, 'journalEntries' | 'journalBytes'>,
  ) {
    this.#ids = new CallIds(link);
    this.#stored = new StoredJournal(link, limits);
    peers.on('flush', () => this.flush());
    link.onBeat(() => this.#ids.adjust());
    link.onBeat(() => this.flush());
  }

  async start(): Promise<void> {
    for (let reading = 0; reading < FIRST_CLOCK_READINGS; reading++) await this.#ids.adjust();
  }

  add(entry: JournalEntry, keep: boolean): void {
    entry.id = this.#ids.next();
    (this.#outbox ?? this.#newOutbox()).add(entry, keep);
    for (const listener of this.#listeners) listener(entry, 'added');
  }

  addNotes(entry: JournalEntry, notes: CallNotes): void {
    entry.notes = { ...entry.notes, ...notes };
    (this.#outbox ?? this.#newOutbox()).update(entry);
    for (const listener of this.#listeners) listener(entry, 'updated');
  }

  async read(scope: JournalScope = {}): Promise<JournalReading> {
    await this.#gather();
    const { entries, tallies, ...place } = await this.#stored.read();
    return { ...tallies.view(entries, scope), ...place };
  }

  async readSince(since: Bookmark, scope: JournalScope): Promise<NewCalls> {
    await this.#gather();
    const { entries, tallies, bookmark } = await this.#stored.readSince(since);
    return { ...tallies.view(entries, scope), bookmark };
  }

  async counts(mockIds: readonly number[]): Promise<number[]> {
    await this.#gather();
    const tallies = await this.#stored.tallies();
    return mockIds.map((mockId) => tallies.total({ mockId }));
  }

  async clear(port?: number): Promise<void> {
    // A Redis that is full refuses the batch, and clearing is how to make room.
    await this.#gather().catch(ignoreOutage);
    await this.#stored.clear(port);
    for (const listener of this.#removalListeners) listener();
  }

  async remove(entryIds: readonly number[]): Promise<void> {
    await this.#gather();
    await this.#stored.remove(new Set(entryIds));
    for (const listener of this.#removalListeners) listener();
  }

  async forgetMocks(mockIds: readonly number[]): Promise<void> {
    if (mockIds.length === 0) return;
    await this.#gather();
    await this.#stored.forgetMocks(mockIds);
  }

  subscribe(listener: JournalListener, whose: 'all' | 'own' = 'all'): () => void {
    this.#listeners.add(listener);
    if (whose === 'all') {
      this.#audience.add(listener);
      this.#listening ??= this.link.listen(NEWS_CHANNEL, (message) => this.#hear(message));
    }
    return () => {
      this.#listeners.delete(listener);
      if (!this.#audience.delete(listener) || this.#audience.size > 0) return;
      this.#listening = undefined;
      void this.link.stopListening(NEWS_CHANNEL);
    };
  }

  onRemoval(listener: () => void): void {
    this.#removalListeners.push(listener);
  }

  /** Resolves once Redis has every call that this replica had answered. @throws Refusal */
  flush(): Promise<void> {
    return this.#flushes(async () => {
      await this.#send();
      if (!this.#outbox) return;
      clearTimeout(this.#timer);
      this.#unconfirmed = { send: this.#stored.prepare(this.#outbox), news: this.#outbox.news };
      this.#outbox = undefined;
      await this.#send();
    });
  }

  #newOutbox(): Outbox {
    this.#timer = setTimeout(() => void this.flush().catch(ignoreOutage), this.#flushMs).unref();
    return (this.#outbox = new Outbox(this.limits));
  }

  async #send(): Promise<void> {
    if (!this.#unconfirmed) return;
    const { send, news } = this.#unconfirmed;
    const listening = await send();
    this.#unconfirmed = undefined;
    const isWatched = listening > (this.#listening ? 1 : 0);
    this.#flushMs = !isWatched && news.added.length >= MOST_NEWS ? FLOOD_FLUSH_MS : FLUSH_MS;
    if (!isWatched) return;
    const { link } = this;
    const entries = [...news.added, ...news.updated];
    const message = Buffer.concat([
      Buffer.from(`${link.id} ${news.added.length}\n`),
      encodeChunk({ entries, updates: [] }),
    ]);
    await link.run((redis) => redis.publish(link.channel(NEWS_CHANNEL), message));
  }

  /** A line with the sender and how many of the entries are new, then a chunk. */
  #hear(message: Buffer): void {
    const lineEnd = message.indexOf('\n');
    const [sender, added] = message.toString('latin1', 0, lineEnd).split(' ');
    if (sender === this.link.id) return;
    const isSample = Number(added) >= MOST_NEWS;
    decodeChunk(message.subarray(lineEnd + 1)).entries.forEach((entry, at) => {
      for (const listener of this.#audience)
        listener(entry, at < Number(added) ? 'added' : 'updated', isSample);
    });
  }

  /** The subscription comes first, so that a listener hears of whatever the reading misses. */
  async #gather(): Promise<void> {
    await this.#listening;
    await Promise.all([this.flush(), this.peers.ask('flush')]);
  }
}
