import type { CallNotes } from '../../model/call.js';
import type { JournalEntry, JournalScope } from '../stores/journal-store.js';
import { BodySlot, type Slabs } from './body-slot.js';

const NO_HEADERS: string[] = [];

/** One journal entry, with its objects flattened into fields. */
export class EntrySlot {
  id = 0;
  size = 0;
  #time = 0;
  #durationMs = 0;
  #mockId: number | undefined;
  #mock: string | null = null;
  #matched = false;
  #method = '';
  #url = '';
  #rawHeaders: readonly string[] = NO_HEADERS;
  readonly #requestBody = new BodySlot();
  #port = 0;
  #secure = false;
  #remoteAddress = '';
  #status = 0;
  #statusText: string | undefined;
  #headers = NO_HEADERS;
  readonly #replyBody = new BodySlot();
  #notes: CallNotes | undefined;
  #truncated: JournalEntry['truncated'];
  /** Kept once it has been read, since verifications and the dashboard read the journal again and again. */
  #unpacked: JournalEntry | undefined;

  pack(entry: JournalEntry, size: number, slabs: Slabs): void {
    const { request, reply } = entry;
    this.id = entry.id;
    this.size = size;
    this.#time = entry.time;
    this.#durationMs = entry.durationMs;
    this.#mockId = entry.mockId;
    this.#mock = entry.mock;
    this.#matched = entry.matched;
    this.#method = request.method;
    this.#url = request.url;
    this.#rawHeaders = request.rawHeaders;
    this.#requestBody.pack(request.body, slabs);
    this.#port = request.port;
    this.#secure = request.secure;
    this.#remoteAddress = request.remoteAddress;
    this.#notes = entry.notes;
    this.#truncated = entry.truncated;
    this.#status = reply.status;
    this.#statusText = reply.statusText;
    this.#headers = reply.headers;
    this.#replyBody.pack(reply.body, slabs);
  }

  unpack(): JournalEntry {
    return (this.#unpacked ??= {
      id: this.id,
      time: this.#time,
      durationMs: this.#durationMs,
      mockId: this.#mockId,
      mock: this.#mock,
      matched: this.#matched,
      request: {
        method: this.#method,
        url: this.#url,
        rawHeaders: this.#rawHeaders,
        body: this.#requestBody.unpack(),
        port: this.#port,
        secure: this.#secure,
        remoteAddress: this.#remoteAddress,
      },
      reply: {
        status: this.#status,
        statusText: this.#statusText,
        headers: this.#headers,
        body: this.#replyBody.unpack(),
      },
      notes: this.#notes,
      truncated: this.#truncated,
    });
  }

  isWithin({ mockId, port, matched }: JournalScope): boolean {
    return (
      (mockId === undefined || this.#mockId === mockId) &&
      (port === undefined || this.#port === port) &&
      (matched === undefined || this.#matched === matched)
    );
  }

  setNotes(notes: CallNotes): void {
    this.#notes = notes;
    if (this.#unpacked) this.#unpacked.notes = notes;
  }

  /** Lets go of all that can be large. */
  empty(): void {
    this.#url = '';
    this.#rawHeaders = this.#headers = NO_HEADERS;
    this.#requestBody.empty();
    this.#replyBody.empty();
    this.#notes = this.#unpacked = undefined;
  }
}
