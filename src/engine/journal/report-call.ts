import { isUtf8 } from 'node:buffer';
import type { Call, CallReport, ReportedBody } from '../../model/call.js';
import { decodeText, detectCharset, isUtf8Name } from '../../http/charset.js';
import { parseMediaType } from '../../http/media-type.js';
import { findHeader, headerMap, toRecord } from '../../http/multi-map.js';
import type { Reply } from '../../http/reply.js';
import { MockRequest } from '../../http/request.js';
import type { JournalEntry, JournalView } from '../stores/journal-store.js';

export function reportCalls({ total, dropped, entries }: JournalView): CallReport {
  return { total, dropped, calls: entries.map(reportCall) };
}

export function reportCall(entry: JournalEntry): Call {
  const request = new MockRequest(entry.request);
  const { method, url, port, secure, remoteAddress, rawHeaders, body } = entry.request;
  return {
    id: entry.id,
    time: new Date(entry.time).toISOString(),
    durationMs: Math.round(entry.durationMs * 100) / 100,
    mock: entry.mock,
    matched: entry.matched,
    request: {
      method,
      url,
      path: request.path,
      query: toRecord(request.query),
      headers: toRecord(request.headers),
      port,
      secure,
      remoteAddress,
      ...reportBody(body, rawHeaders),
      truncatedFrom: entry.truncated?.request,
    },
    response: { ...reportReply(entry.reply), truncatedFrom: entry.truncated?.reply },
    ...entry.notes,
  };
}

export function reportReply({ status, headers, body }: Reply): Call['response'] {
  return { status, headers: toRecord(headerMap(headers)), ...reportBody(body, headers) };
}

/** Text in another charset is given both ways: decoded to read, and in base64 to keep its bytes. */
function reportBody(bytes: Buffer, headers: readonly string[]): ReportedBody {
  const declared = parseMediaType(findHeader(headers, 'content-type')).parameters.get('charset');
  if (isUtf8Name(detectCharset(bytes, declared))) {
    return isUtf8(bytes) ? { body: bytes.toString() } : { bodyBase64: bytes.toString('base64') };
  }
  const body = decodeText(bytes, declared);
  return body === bytes.toString() ? { body } : { body, bodyBase64: bytes.toString('base64') };
}
