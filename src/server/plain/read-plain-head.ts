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
const [urlAt, headerTextAt] = [textReader(), textReader()];

/**
 * Reads a request line and headers that end within `mostBytes`. It refuses nothing: whatever is unfinished,
 * unusual or wrong gives undefined, and is left to Node's parser.
 */
export function readPlainHead(bytes: Buffer, mostBytes: number): PlainHead | undefined {
  const limit = Math.min(bytes.length, mostBytes);
  const method = methodOf(bytes);
  if (!method || bytes[method.length + 1] !== SLASH) return undefined;
  let urlEnd = method.length + 1;
  while (urlEnd < limit && (bytes[urlEnd] as number) > SPACE && (bytes[urlEnd] as number) <= TILDE) urlEnd++;
  if (!spells(bytes, urlEnd, VERSION)) return undefined;
  const headersAt = urlEnd + VERSION.length;
  let end = headersAt + 2;
  // A stray line feed or return before the blank line is found when the headers are read.
  while (
    end <= limit &&
    !(bytes[end - 1] === LINE_FEED && bytes[end - 2] === RETURN && bytes[end - 3] === LINE_FEED)
  )
    end++;
  const headers = end <= limit ? readPlainHeaders(headerTextAt(bytes, headersAt, end - 2)) : undefined;
  return headers && { method, url: urlAt(bytes, method.length + 1, urlEnd), headers, end };
}

/** Gives the same string again for the same bytes, so that the journal need not keep a copy for each call. */
function textReader(): (bytes: Buffer, start: number, end: number) => string {
  let last = '';
  return (bytes, start, end) =>
    end - start === last.length && spells(bytes, start, last)
      ? last
      : (last = bytes.toString('latin1', start, end));
}

function methodOf(bytes: Buffer): string | undefined {
  for (const method of USUAL_METHODS)
    if (bytes[method.length] === SPACE && spells(bytes, 0, method)) return method;
  return undefined;
}

function spells(bytes: Buffer, start: number, text: string): boolean {
  for (let at = 0; at < text.length; at++) if (bytes[start + at] !== text.charCodeAt(at)) return false;
  return true;
}
