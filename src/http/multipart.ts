import { decodeText } from './charset.js';
import { parseMediaType } from './media-type.js';
import { append, joinEach, type MultiMap, readableHeader } from './multi-map.js';

const MOST_PARTS = 10_000;
const DEEPEST = 4;
const LONGEST_HEAD = 16 * 1024;

export interface Part {
  /** Counted from 0. That of a part inside part 1 is `1.0`. */
  position: string;
  /** The form field's name. */
  name?: string;
  filename?: string;
  /** The Content-ID, without angle brackets. */
  id?: string;
  contentType?: string;
  /** Its own, or else that of the form. */
  charset?: string;
  /** By lower-case name. */
  headers: MultiMap;
  bytes: Buffer;
}

export const withoutAngleBrackets = (id: string): string => id.trim().replace(/^<(.*)>$/, '$1');

export const partText = (part: Part): string => decodeText(part.bytes, part.charset);

/** The parts with this field name, Content-ID or Content-Location, or else a nameless one at this position. `*` is all. */
export function partsCalled(parts: readonly Part[], key: string): readonly Part[] {
  const id = withoutAngleBrackets(key);
  const named = parts.filter(
    (part) => part.name === key || part.id === id || part.headers.get('content-location')?.includes(key),
  );
  if (named.length > 0) return named;
  return key === '*' ? parts : parts.filter((part) => part.name === undefined && part.position === key);
}

/** What scripts and templates see of a part, beside its content. */
export function describePart({ name, filename, id, contentType, headers }: Part) {
  return { name, filename, id, contentType, headers: joinEach(headers, (values) => values.join(', ')) };
}

/** The parts of a multipart body, each followed by those inside it, or null when it is malformed. */
export function parseMultipart(body: Buffer, boundary: string, charset?: string): Part[] | null {
  const parts: Part[] = [];
  const collect = (pieces: Buffer[], prefix: string, depth: number): void => {
    for (const [at, piece] of pieces.entries()) {
      const part = toPart(piece, prefix + at);
      parts.push(part);
      const { type, parameters } = parseMediaType(part.contentType);
      const inner = type.startsWith('multipart/') && depth < DEEPEST ? parameters.get('boundary') : undefined;
      if (inner && parts.length < MOST_PARTS)
        collect(split(part.bytes, inner) ?? [], `${part.position}.`, depth + 1);
    }
  };
  const pieces = split(body, boundary);
  if (!pieces) return null;
  collect(pieces, '', 1);
  // An HTML form names its charset in this field.
  const usual = parts.find((part) => part.name === '_charset_')?.bytes.toString('latin1', 0, 40) ?? charset;
  for (const part of parts) part.charset ??= usual;
  return parts;
}

/** What stands between the delimiter lines. A preamble, padding and bare line feeds are allowed. */
function split(body: Buffer, boundary: string): Buffer[] | null {
  const delimiter = Buffer.from(`--${boundary}`, 'latin1');
  const pieces: Buffer[] = [];
  let start: number | undefined;
  let lineBreak = '';
  for (let at = body.indexOf(delimiter); at >= 0; at = body.indexOf(delimiter, at + delimiter.length)) {
    if (start !== undefined && body[at - 1] !== 0x0a) continue;
    const after = at + delimiter.length;
    const [rest, ending] = /^(?:--|[ \t]*(\r?\n))/.exec(body.toString('latin1', after, after + 80)) ?? [];
    if (rest === undefined) continue;
    if (start !== undefined) {
      const end = at - (lineBreak === '\r\n' && body[at - 2] === 0x0d ? 2 : 1);
      if (pieces.push(body.subarray(start, Math.max(start, end))) > MOST_PARTS) return null;
    }
    if (ending === undefined) return pieces;
    start = after + rest.length;
    lineBreak = ending;
  }
  return null;
}

function toPart(piece: Buffer, position: string): Part {
  const beginning = piece.toString('latin1', 0, LONGEST_HEAD);
  const blank =
    /(?:^|\r?\n)\r?\n/.exec(beginning) ?? (piece.length < LONGEST_HEAD ? /\r?\n$/.exec(beginning) : null);
  const headers: MultiMap = new Map();
  const head = beginning.slice(0, blank?.index ?? 0).replace(/\r?\n(?=[ \t])/g, '');
  for (const [, name = '', value = ''] of head.matchAll(/^([^:\r\n]+):(.*)/gm))
    append(headers, name.trim().toLowerCase(), readableHeader(value).trim());
  const first = (name: string): string | undefined => headers.get(name)?.[0];
  const disposition = parseMediaType(first('content-disposition')).parameters;
  const id = first('content-id');
  const content = piece.subarray(blank ? blank.index + blank[0].length : 0);
  return {
    position,
    name: parameter(disposition, 'name'),
    filename: parameter(disposition, 'filename'),
    id: id === undefined ? undefined : withoutAngleBrackets(id),
    contentType: first('content-type'),
    charset: parseMediaType(first('content-type')).parameters.get('charset'),
    headers,
    bytes: undoTransferEncoding(content, first('content-transfer-encoding')?.toLowerCase()),
  };
}

/** Also in the forms of RFC 2231: `filename*=UTF-8''a%20b`, and `filename*0`, `filename*1` and so on. */
function parameter(parameters: ReadonlyMap<string, string>, name: string): string | undefined {
  const isEncoded = parameters.has(`${name}*`) || parameters.has(`${name}*0*`);
  let text = parameters.get(`${name}*`);
  for (let at = 0; ; at++) {
    const next = parameters.get(`${name}*${at}*`) ?? parameters.get(`${name}*${at}`);
    if (next === undefined) break;
    text = (text ?? '') + next;
  }
  const [, charset, encoded] = (isEncoded && /^([^']*)'[^']*'(.*)$/.exec(text ?? '')) || [];
  return encoded === undefined ? (text ?? parameters.get(name)) : decodeText(percentBytes(encoded), charset);
}

const byteOf = (hex: string): string => String.fromCharCode(parseInt(hex, 16));

/** The bytes of text that has one character or one `%` escape for each. */
export const percentBytes = (text: string): Buffer =>
  Buffer.from(
    text.replace(/%([\da-f]{2})/gi, (_all, hex: string) => byteOf(hex)),
    'latin1',
  );

function undoTransferEncoding(bytes: Buffer, encoding: string | undefined): Buffer {
  if (encoding === 'base64') return Buffer.from(bytes.toString('latin1'), 'base64');
  if (encoding !== 'quoted-printable') return bytes;
  const text = bytes
    .toString('latin1')
    .replace(/(?<![ \t])[ \t]+(?=\r?\n|$)/g, '')
    .replace(/=(?:\r?\n|$|([\da-f]{2}))/gi, (_all, hex?: string) => (hex ? byteOf(hex) : ''));
  return Buffer.from(text, 'latin1');
}
