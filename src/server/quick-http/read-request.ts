import { type PlainHeaders, readPlainHeaders } from './read-plain-headers.js';

/** The start of a request whose framing leaves nothing to interpret. */
export interface PlainHead {
  readonly method: string;
  readonly url: string;
  readonly headers: PlainHeaders;
  /** Where the body starts. */
  readonly end: number;
}

const USUAL_METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS'];
const VERSION = ' HTTP/1.1\r\n';
const [LINE_FEED, RETURN, SPACE, SLASH, TILDE] = [0x0a, 0x0d, 0x20, 0x2f, 0x7e];

/** Calls in a row mostly repeat these. Given the same strings, the journal need not keep a copy for each call. */
let lastUrl = '';
let lastLines = '';

/**
 * Reads a request line and headers that end within `mostBytes`. It refuses nothing: whatever is unfinished,
 * unusual or wrong gives undefined, and is left to Node's parser.
 */
export function readPlainHead(bytes: Buffer, mostBytes: number): PlainHead | undefined {
  const limit = Math.min(bytes.length, mostBytes);
  const method = methodOf(bytes);
  if (!method || bytes[method.length + 1] !== SLASH) return undefined;
  const urlAt = method.length + 1;
  let urlEnd = urlAt;
  while (urlEnd < limit && (bytes[urlEnd] as number) > SPACE && (bytes[urlEnd] as number) <= TILDE) urlEnd++;
  if (!spells(bytes, urlEnd, VERSION)) return undefined;
  const headersAt = urlEnd + VERSION.length;
  const end = endOfHead(bytes, headersAt, limit);
  const headers = end <= limit ? readPlainHeaders(lastLines) : undefined;
  if (!headers) return undefined;
  if (urlEnd - urlAt !== lastUrl.length || !spells(bytes, urlAt, lastUrl))
    lastUrl = bytes.toString('latin1', urlAt, urlEnd);
  return { method, url: lastUrl, headers, end };
}

/** Where the blank line ends, or somewhere past `limit`. Leaves the lines before it in `lastLines`. */
function endOfHead(bytes: Buffer, headersAt: number, limit: number): number {
  const endAsBefore = headersAt + lastLines.length + 2;
  if (endAsBefore <= limit && endsBlankLine(bytes, endAsBefore) && spells(bytes, headersAt, lastLines))
    return endAsBefore;
  let end = headersAt + 2;
  while (end <= limit && !endsBlankLine(bytes, end)) end++;
  if (end <= limit) lastLines = bytes.toString('latin1', headersAt, end - 2);
  return end;
}

/** A stray line feed or return before the blank line is found when the headers are read. */
const endsBlankLine = (bytes: Buffer, end: number): boolean =>
  bytes[end - 1] === LINE_FEED && bytes[end - 2] === RETURN && bytes[end - 3] === LINE_FEED;

function methodOf(bytes: Buffer): string | undefined {
  for (const method of USUAL_METHODS)
    if (bytes[method.length] === SPACE && spells(bytes, 0, method)) return method;
  return undefined;
}

function spells(bytes: Buffer, start: number, text: string): boolean {
  for (let at = 0; at < text.length; at++) if (bytes[start + at] !== text.charCodeAt(at)) return false;
  return true;
}
