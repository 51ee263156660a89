import type { CallNotes } from '../../../model/call.js';
import type { JournalEntry } from '../../stores/journal-store.js';

/** Calls travel and are stored in chunks, since a command for each would cost more than answering it. */
export interface Chunk {
  entries: JournalEntry[];
  /** Newer notes for calls of earlier chunks. */
  updates: [id: number, notes: CallNotes | undefined][];
}

type Row = [
  id: number,
  time: number,
  durationMicroseconds: number,
  mockId: number,
  mock: string | null,
  matched: boolean,
  method: string,
  url: string,
  rawHeaders: number,
  requestBytes: number,
  port: number,
  secure: boolean,
  remoteAddress: string,
  status: number,
  statusText: string | null,
  headers: number,
  replyBytes: number,
  notes: CallNotes | null,
  truncated: JournalEntry['truncated'] | null,
];

/** Rows name their headers by their place in the first list. */
type Head = [headerLists: (readonly string[])[], rows: Row[], updates: Chunk['updates']];

const LENGTH_BYTES = 4;

/** The length of a JSON head, that head, and then every body. */
export function encodeChunk({ entries, updates }: Chunk): Buffer {
  const lists: Head[0] = [];
  /** Under load, one call's headers are most often those of the call before. */
  const placeOf = (list: readonly string[], last: number): number => {
    const known = lists[last];
    const isSame =
      known === list || (known?.length === list.length && known.every((text, at) => text === list[at]));
    return isSame ? last : lists.push(list) - 1;
  };
  let [requestHeaders, replyHeaders, bodyBytes] = [0, 0, 0];
  const rows = entries.map((entry): Row => {
    const { request, reply } = entry;
    bodyBytes += request.body.length + reply.body.length;
    return [
      entry.id,
      entry.time,
      Math.round(entry.durationMs * 1000),
      entry.mockId ?? 0,
      entry.mock,
      entry.matched,
      request.method,
      request.url,
      (requestHeaders = placeOf(request.rawHeaders, requestHeaders)),
      request.body.length,
      request.port,
      request.secure,
      request.remoteAddress,
      reply.status,
      reply.statusText ?? null,
      (replyHeaders = placeOf(reply.headers, replyHeaders)),
      reply.body.length,
      entry.notes ?? null,
      entry.truncated ?? null,
    ];
  });
  const head = JSON.stringify([lists, rows, updates] satisfies Head);
  const headBytes = Buffer.byteLength(head);
  const bytes = Buffer.allocUnsafe(LENGTH_BYTES + headBytes + bodyBytes);
  bytes.writeUInt32BE(headBytes);
  let at = LENGTH_BYTES + bytes.write(head, LENGTH_BYTES);
  for (const { request, reply } of entries) {
    if (request.body.length > 0) bytes.set(request.body, at);
    at += request.body.length;
    bytes.set(reply.body, at);
    at += reply.body.length;
  }
  return bytes;
}

export function decodeChunk(bytes: Buffer): Chunk {
  let at = LENGTH_BYTES + bytes.readUInt32BE();
  const [lists, rows, updates] = JSON.parse(bytes.toString('utf8', LENGTH_BYTES, at)) as Head;
  const take = (length: number): Buffer => bytes.subarray(at, (at += length));
  const entries = rows.map((row): JournalEntry => {
    const [id, time, duration, mockId, mock, matched, ...rest] = row;
    const [method, url, rawHeaders, requestBytes, port, secure, remoteAddress, ...ofReply] = rest;
    const [status, statusText, headers, replyBytes, notes, truncated] = ofReply;
    return {
      id,
      time,
      durationMs: duration / 1000,
      mockId: mockId || undefined,
      mock,
      matched,
      request: {
        method,
        url,
        rawHeaders: lists[rawHeaders] ?? [],
        body: take(requestBytes),
        port,
        secure,
        remoteAddress,
      },
      reply: {
        status,
        statusText: statusText ?? undefined,
        headers: (lists[headers] ?? []) as string[],
        body: take(replyBytes),
      },
      notes: notes ?? undefined,
      truncated: truncated ?? undefined,
    };
  });
  return { entries, updates };
}
