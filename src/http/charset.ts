import { isUtf8 } from 'node:buffer';
import type * as Iconv from 'iconv-lite';
import { lazyModule } from '../base/lazy-module.js';

const iconv = lazyModule<typeof Iconv>('iconv-lite');

export const isUtf8Name = (charset: string): boolean => /^utf-?8$/i.test(charset);

export function isKnownCharset(charset: string): boolean {
  return isUtf8Name(charset) || iconv().encodingExists(charset);
}

/** The charset of `bytes`: a byte-order mark wins, then `declared`, then an XML declaration (RFC 7303). */
export function detectCharset(bytes: Buffer, declared?: string): string {
  const [first, second, third, fourth] = [bytes[0], bytes[1], bytes[2], bytes[3]];
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if (first === 0xff && second === 0xfe) return third === 0 && fourth === 0 ? 'utf-32le' : 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  if (first === 0 && second === 0 && third === 0xfe && fourth === 0xff) return 'utf-32be';
  if (declared && isKnownCharset(declared)) return declared;
  if (first === 0x3c && second === 0 && third !== 0 && fourth === 0) return 'utf-16le';
  if (first === 0 && second === 0x3c && third === 0) return 'utf-16be';
  if (first !== 0x3c || second !== 0x3f) return 'utf-8';
  const inXml = xmlDeclaredCharset(bytes.toString('latin1', 0, 200));
  // A declaration that we could read byte by byte is not in UTF-16, whatever it says.
  return inXml && !/^utf-?(16|32)/i.test(inXml) && isKnownCharset(inXml) ? inXml : 'utf-8';
}

export function xmlDeclaredCharset(text: string): string | undefined {
  return /^<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)["']/.exec(text)?.[1];
}

/** Decodes, without the byte-order mark. Bytes that do not fit the charset become U+FFFD. */
export function decodeText(bytes: Buffer, declared?: string): string {
  const charset = detectCharset(bytes, declared);
  if (!isUtf8Name(charset)) return iconv().decode(bytes, charset);
  const text = bytes.toString();
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}

export function encodeText(text: string, charset = 'utf-8'): Buffer {
  return isUtf8Name(charset) ? Buffer.from(text) : iconv().encode(text, charset);
}

/** Decodes a file, and refuses to guess a code page. */
export function decodeFile(bytes: Buffer): string {
  const startsLikeUtf16 = bytes.length > 1 && (bytes[0] === 0) !== (bytes[1] === 0);
  const assumed = startsLikeUtf16 ? (bytes[0] === 0 ? 'utf-16be' : 'utf-16le') : undefined;
  const text = decodeText(bytes, assumed);
  if (isUtf8Name(detectCharset(bytes, assumed)) && !isUtf8(bytes)) {
    const line = text.slice(0, text.indexOf('\uFFFD')).split('\n').length;
    throw new Error(`line ${line} is not UTF-8, and the file does not name its encoding; save it as UTF-8`);
  }
  return text;
}
