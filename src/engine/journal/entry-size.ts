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

/** Cuts a body that would crowd out all other calls. The copy lets the whole body be freed. */
export function truncateBodies(entry: JournalEntry, journalBytes: number): void {
  const most = Math.floor(journalBytes / 4);
  const { request, reply } = entry;
  if (request.body.length > most) {
    entry.truncated = { ...entry.truncated, request: entry.truncated?.request ?? request.body.length };
    entry.request = { ...request, body: Buffer.from(request.body.subarray(0, most)) };
  }
  if (reply.body.length > most) {
    const { status, statusText, headers, body } = reply;
    entry.truncated = { ...entry.truncated, reply: entry.truncated?.reply ?? body.length };
    entry.reply = { status, statusText, headers, body: Buffer.from(body.subarray(0, most)) };
  }
}
