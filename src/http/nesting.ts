import { isXmlType, parseMediaType } from './media-type.js';

const code = (character: string): number => character.charCodeAt(0);
const [QUOTE, APOSTROPHE, BACKSLASH, SLASH] = [code('"'), code("'"), code('\\'), code('/')];
const [OPEN_TAG, CLOSE_TAG, BANG, QUESTION] = [code('<'), code('>'), code('!'), code('?')];
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [code('['), code(']'), code('{'), code('}')];
const SPACE = code(' ');

/**
 * Which kind of body this is, if it nests deeper than `limit`. It only counts brackets and tags, so that such a
 * body is refused before a parser or a recursive matcher sees it.
 */
export function nestsTooDeeply(
  body: Buffer,
  contentType: string | undefined,
  limit: number,
): 'JSON' | 'XML' | undefined {
  if (body.length <= limit) return undefined;
  let start = body[0] === 0xef ? 3 : 0;
  while ((body[start] ?? Infinity) <= SPACE) start++;
  if (body[start] === OPEN_LIST || body[start] === OPEN_OBJECT)
    return jsonTooDeep(body, start, limit) ? 'JSON' : undefined;
  // HTML leaves tags open, so only a body that is said to be XML is counted.
  return body[start] === OPEN_TAG && xmlTooDeep(body, limit) && isXmlType(parseMediaType(contentType).type)
    ? 'XML'
    : undefined;
}

function jsonTooDeep(body: Buffer, start: number, limit: number): boolean {
  for (let at = start, depth = 0; at < body.length; at++) {
    const byte = body[at];
    if (byte === QUOTE) {
      for (at++; at < body.length && body[at] !== QUOTE; at++) if (body[at] === BACKSLASH) at++;
    } else if (byte === OPEN_LIST || byte === OPEN_OBJECT) {
      if (++depth > limit) return true;
    } else if ((byte === CLOSE_LIST || byte === CLOSE_OBJECT) && --depth === 0) break;
  }
  return false;
}

function hasMoreThan(limit: number, byte: number, body: Buffer): boolean {
  for (let at = 0, count = 0; at < body.length; at++) if (body[at] === byte && ++count > limit) return true;
  return false;
}

function xmlTooDeep(body: Buffer, limit: number): boolean {
  // The shortest tag has three bytes, and most messages have fewer tags in all than the limit.
  if (body.length < limit * 3 || !hasMoreThan(limit, OPEN_TAG, body)) return false;
  for (let at = 0, depth = 0; at >= 0 && at < body.length; at++) {
    if (body[at] !== OPEN_TAG) continue;
    const next = body[++at];
    if (next === SLASH) depth--;
    else if (next === BANG || next === QUESTION) {
      const end =
        next === QUESTION
          ? '?>'
          : body[at + 1] === OPEN_LIST
            ? ']]>'
            : body[at + 1] === code('-')
              ? '-->'
              : '>';
      at = body.indexOf(end, at);
      if (at < 0) break;
    } else {
      if (depth >= limit) return true;
      at = endOfTag(body, at);
      if (body[at - 1] !== SLASH) depth++;
    }
  }
  return false;
}

function endOfTag(body: Buffer, from: number): number {
  let at = from;
  for (let quote = 0; at < body.length; at++) {
    const byte = body[at];
    if (quote) quote = byte === quote ? 0 : quote;
    else if (byte === CLOSE_TAG) break;
    else if (byte === QUOTE || byte === APOSTROPHE) quote = byte;
  }
  return at;
}
