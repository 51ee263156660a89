import { EMPTY_BODY } from '../../http/read-body.js';
import { replySize } from '../../http/reply.js';
import type { JournalEntry } from '../stores/journal-store.js';

/** The objects of an entry, beyond the text and bytes that they hold. */
const OVERHEAD_BYTES = 600;

export function entrySize({ request, reply, notes }: JournalEntry): number {
  let size = OVERHEAD_BYTES + request.url.length + request.body.length;
  for (const text of request.rawHeaders) size += text.length;
  size += replySize(reply);
  return notes ? size + JSON.stringify(notes).length : size;
}

/** Cuts a body that would crowd out all other calls. */
export function trimEntry(entry: JournalEntry, journalBytes: number): void {
  const most = Math.floor(journalBytes / 4);
  const { request, reply } = entry;
  if (request.body.length > most) {
    entry.truncated = { ...entry.truncated, request: entry.truncated?.request ?? request.body.length };
    entry.request = { ...request, body: ownBytes(request.body.subarray(0, most)) };
  }
  if (reply.body.length > most) {
    entry.truncated = { ...entry.truncated, reply: entry.truncated?.reply ?? reply.body.length };
    entry.reply = { ...reply, body: ownBytes(reply.body.subarray(0, most)) };
  }
}

/** A view keeps its whole buffer alive, which may be a pool or hold other calls' bodies. */
export function ownBytes(bytes: Buffer): Buffer {
  if (bytes.length === 0) return EMPTY_BODY;
  if (bytes.length === bytes.buffer.byteLength) return bytes;
  const copy = Buffer.allocUnsafeSlow(bytes.length);
  bytes.copy(copy);
  return copy;
}

/** In V8 a part of a string, such as a quote from a body, keeps the whole string alive. */
export const ownText = <T>(value: T): T => value && (JSON.parse(JSON.stringify(value)) as T);
