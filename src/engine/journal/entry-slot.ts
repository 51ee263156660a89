import { Packer, Unpacker } from '../../base/packed-text.js';
import { EMPTY_BODY } from '../../http/read-body.js';
import { packReply, unpackReply } from '../../http/reply.js';
import { packRequest, unpackRequest } from '../../http/request-data.js';
import type { JournalEntry } from '../stores/journal-store.js';
import { entrySize, ownBytes } from './entry-size.js';
import type { Slab, Slabs } from './slabs.js';

/** A larger entry would leave too much of a slab empty. */
const MOST_PACKED_BYTES = 32 * 1024;

/**
 * Holds one journal entry after another, each as bytes until it is first read. Entries outlive the young heap, and
 * collecting the thirty objects of each would cost a busy server a fifth of its time.
 */
export class EntrySlot {
  id = 0;
  /** As the journal's limit counts it. */
  size = 0;
  #time = 0;
  #durationMs = 0;
  #mock: string | null = null;
  #entry?: JournalEntry;
  #slab?: Slab;
  /** The slab has the packed text, the request's body and the reply's body, in that order. */
  #textAt = 0;
  #requestAt = 0;
  #replyAt = 0;
  #end = 0;

  constructor(private readonly slabs: Slabs) {}

  /** Keeps nothing of `entry` itself, whose strings and bytes may be parts of much larger ones. */
  fill(entry: JournalEntry): void {
    const { request, reply } = entry;
    const packer = new Packer()
      .number(entry.mockId)
      .flag(entry.matched)
      .json(entry.notes)
      .json(entry.truncated);
    const text = packReply(packRequest(packer, request), reply).packed;
    this.id = entry.id;
    this.size = entrySize(entry);
    this.#time = entry.time;
    this.#durationMs = entry.durationMs;
    this.#mock = entry.mock;
    const mostBytes = text.length * 3 + request.body.length + reply.body.length;
    if (mostBytes > MOST_PACKED_BYTES) {
      this.#entry = this.#entryOf(text, ownBytes(request.body), ownBytes(reply.body));
      return;
    }
    const slab = (this.#slab = this.slabs.take(mostBytes));
    this.#textAt = slab.end;
    this.#requestAt = this.#textAt + slab.bytes.write(text, this.#textAt);
    this.#replyAt = put(request.body, slab, this.#requestAt);
    this.#end = slab.end = put(reply.body, slab, this.#replyAt);
  }

  get isPacked(): boolean {
    return this.#slab !== undefined;
  }

  get entry(): JournalEntry {
    this.unpack();
    return this.#entry as JournalEntry;
  }

  /** The entry, with bodies that last only until it is dropped. Reading it leaves it packed. */
  get view(): JournalEntry {
    return this.#entry ?? this.#read((bytes) => bytes);
  }

  unpack(): void {
    if (!this.#slab) return;
    const entry = this.#read(ownBytes);
    this.empty();
    this.#entry = entry;
  }

  empty(): void {
    if (this.#slab) this.slabs.giveBack(this.#slab);
    this.#slab = this.#entry = undefined;
  }

  #read(keep: (body: Buffer) => Buffer): JournalEntry {
    const { bytes } = this.#slab as Slab;
    const body = (start: number, end: number): Buffer =>
      start === end ? EMPTY_BODY : keep(bytes.subarray(start, end));
    const text = bytes.toString(undefined, this.#textAt, this.#requestAt);
    return this.#entryOf(text, body(this.#requestAt, this.#replyAt), body(this.#replyAt, this.#end));
  }

  #entryOf(text: string, requestBody: Buffer, replyBody: Buffer): JournalEntry {
    const unpacker = new Unpacker(text);
    return {
      id: this.id,
      time: this.#time,
      durationMs: this.#durationMs,
      mock: this.#mock,
      mockId: unpacker.optionalNumber(),
      matched: unpacker.flag(),
      notes: unpacker.optionalJson(),
      truncated: unpacker.optionalJson(),
      request: unpackRequest(unpacker, requestBody),
      reply: unpackReply(unpacker, replyBody),
    };
  }
}

/** Gives the offset after the body. */
function put(body: Buffer, { bytes }: Slab, at: number): number {
  if (body.length > 0) bytes.set(body, at);
  return at + body.length;
}
