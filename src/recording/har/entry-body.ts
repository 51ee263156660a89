import { gunzipSync } from 'node:zlib';
import { type FieldPath, messageOf } from '../../base/errors.js';
import { DEFAULT_LIMITS } from '../../base/limits.js';
import { parseMediaType } from '../../http/media-type.js';
import { findHeader } from '../../http/multi-map.js';
import { textBytes } from '../../respond/body/text-bytes.js';
import { BadEntry, type HarBody, type HarField } from './har-entry.js';

const FIREFOX_LIMIT = 1024 * 1024;

export type ReadAttachment = (name: string) => Buffer;

/** Empty where the archive has no content. @throws BadEntry */
export function bodyOf(
  body: HarBody,
  headers: readonly string[],
  read: ReadAttachment,
  field: FieldPath,
): Buffer {
  try {
    const bytes = storedBytes(body, findHeader(headers, 'content-type'), read);
    // Some proxies keep a body compressed, and then it could not be masked.
    const isGzip =
      /gzip/i.test(findHeader(headers, 'content-encoding') ?? '') && bytes[0] === 0x1f && bytes[1] === 0x8b;
    return isGzip ? gunzipSync(bytes, { maxOutputLength: DEFAULT_LIMITS.bodyBytes }) : bytes;
  } catch (error) {
    throw new BadEntry(field, messageOf(error));
  }
}

function storedBytes(
  { text, encoding, _file }: HarBody,
  contentType: string | undefined,
  read: ReadAttachment,
): Buffer {
  if (!text) return _file ? read(_file) : Buffer.alloc(0);
  if (!encoding || /^utf-?8$/i.test(encoding)) return textBytes(text, contentType);
  if (encoding.toLowerCase() !== 'base64')
    throw new Error(`the encoding "${encoding}" is not known; HAR has only base64`);
  if (/[^\w\s+/=-]/.test(text)) throw new Error('the text is not base64; if it is plain, remove "encoding"');
  return Buffer.from(text, 'base64');
}

/** The cut may fall inside a character. */
export const isCutShort = ({ size, text }: HarBody, bytes: Buffer): boolean =>
  (size ?? 0) > bytes.length &&
  (Math.abs(bytes.length - FIREFOX_LIMIT) < 4 || text?.length === FIREFOX_LIMIT);

/** The body of a form of which the archive has only the fields. */
export function formOf(params: readonly HarField[], headers: readonly string[]): Buffer {
  const boundary = parseMediaType(findHeader(headers, 'content-type')).parameters.get('boundary');
  if (!boundary)
    return Buffer.from(
      String(new URLSearchParams(params.map(({ name, value }): [string, string] => [name, value ?? '']))),
    );
  const quoted = (text: string): string => `"${text.replace(/["\r\n]/g, encodeURIComponent)}"`;
  const parts = params.map(({ name, value, fileName, contentType }) => {
    const file = fileName ? `; filename=${quoted(fileName)}` : '';
    const type = contentType ? `\r\nContent-Type: ${contentType}` : '';
    return `--${boundary}\r\nContent-Disposition: form-data; name=${quoted(name)}${file}${type}\r\n\r\n${value ?? ''}\r\n`;
  });
  return Buffer.from(`${parts.join('')}--${boundary}--\r\n`);
}
