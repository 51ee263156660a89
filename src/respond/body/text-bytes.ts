import {
  decodeText,
  encodeText,
  isKnownCharset,
  isUtf8Name,
  xmlDeclaredCharset,
} from '../../http/charset.js';
import { isJsonType, isXmlType, parseMediaType } from '../../http/media-type.js';

/** Text in the charset that its Content-Type, or else its XML declaration, names. The default is UTF-8. */
export function textBytes(text: string, contentType: string | undefined): Buffer {
  if (contentType?.endsWith('; charset=utf-8')) return Buffer.from(text);
  const { type, parameters } = parseMediaType(contentType);
  const charset = parameters.get('charset') ?? xmlDeclaredCharset(text);
  if (charset === undefined || isUtf8Name(charset) || !isKnownCharset(charset)) return Buffer.from(text);
  const escape = isJsonType(type)
    ? jsonEscape
    : isXmlType(type) || type === 'text/html'
      ? reference
      : undefined;
  return encodeText(escape && !/^utf/i.test(charset) ? escapeMisfits(text, charset, escape) : text, charset);
}

/** JSON and XML can spell any character in ASCII, so one that the charset lacks need not become `?`. */
function escapeMisfits(text: string, charset: string, escape: (character: string) => string): string {
  const spellings = new Map<string, string>();
  return text.replace(/\P{ASCII}/gu, (character) => {
    let spelling = spellings.get(character);
    if (spelling === undefined) {
      const fits = decodeText(encodeText(character, charset), charset) === character;
      spellings.set(character, (spelling = fits ? character : escape(character)));
    }
    return spelling;
  });
}

const reference = (character: string): string => `&#${character.codePointAt(0)};`;

const jsonEscape = (character: string): string =>
  character.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
