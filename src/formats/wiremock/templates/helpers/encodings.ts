import {
  base64FromBytes,
  bytesFromLatin1,
  latin1FromBytes,
  utf8Bytes,
} from '../../../../sandbox/isolate/encodings.js';
import { neededText, oneOrMore, textOf } from '../../../java/values.js';
import { assignOrGive, type Helpers } from './helper.js';

/** Bytes are held as text with one character each. */
interface Charset {
  encode(text: string): string;
  decode(bytes: string): string;
}

const UTF_8: Charset = {
  encode: (text) => latin1FromBytes(utf8Bytes(text)),
  decode: (bytes) => new TextDecoder().decode(bytesFromLatin1(bytes)),
};
const LATIN_1: Charset = {
  encode: (text) => text.replace(/[\u{100}-\u{10ffff}]/gu, '?'),
  decode: (bytes) => bytes,
};

function charsetOf(name: unknown): Charset {
  if (/^utf-?8$/i.test(textOf(name ?? 'utf-8'))) return UTF_8;
  if (/^(iso-8859-1|latin1)$/i.test(textOf(name))) return LATIN_1;
  throw new Error(`the encoding ${textOf(name)} is not supported; use UTF-8 or ISO-8859-1`);
}

export const urlDecoded = (text: string, charset = UTF_8): string =>
  text
    .replaceAll('+', ' ')
    .replace(/(?:%[\da-f]{2})+/gi, (escapes) =>
      charset.decode(escapes.replace(/%(..)/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))),
    );

const urlEncoded = (text: string, charset: Charset): string =>
  charset
    .encode(text)
    .replace(/[^\w.*-]/g, (byte) =>
      byte === ' ' ? '+' : `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
    );

export function grouped<Names extends Map<string, unknown[]>>(
  pairs: Iterable<readonly string[]>,
  into: Names,
): Names {
  for (const [name = '', value] of pairs) {
    if (!into.has(name)) into.set(name, oneOrMore([]));
    into.get(name)?.push(value);
  }
  return into;
}

export const ENCODING_HELPERS: Helpers = {
  base64(value, { hash, isBlock, body }) {
    const text = isBlock ? body() : neededText(value);
    if (hash.decode === true) return UTF_8.decode(atob(text));
    const encoded = base64FromBytes(utf8Bytes(text));
    return hash.padding === false ? encoded.replace(/=+$/, '') : encoded;
  },
  urlEncode: (value, { hash, isBlock, body }) =>
    (hash.decode === true ? urlDecoded : urlEncoded)(
      isBlock ? body() : neededText(value),
      charsetOf(hash.encoding),
    ),
  formData(value, use) {
    const decoded = (text: string): string =>
      use.hash.urlDecode === true ? urlDecoded(text, charsetOf(use.hash.encoding)) : text;
    const pairs = neededText(value)
      .split('&')
      .map((field) => field.split('='))
      .flatMap(([name = '', text]) => (text ? [[name, decoded(text.trim())]] : []));
    return assignOrGive(grouped(pairs, new Map()), use.params[0], use);
  },
};
