import { gunzipSync } from 'node:zlib';
import { type FieldPath, messageOf } from '../../base/errors.js';
import { DEFAULT_LIMITS } from '../../base/limits.js';
import { isJsonType, parseMediaType } from '../../http/media-type.js';
import { findHeader } from '../../http/multi-map.js';
import { textBytes } from '../../respond/body/text-bytes.js';
import { BadEntry, type HarBody, type HarParam, type HarResponse } from './har-entry.js';

const FIREFOX_LIMIT = 1024 * 1024;
const EMPTY_GZIP_BYTES = 20;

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

/** An exporter that omits a body may give its size as 0 or -1, so the other lengths count too. */
export function hadBody({ content, bodySize }: HarResponse, headers: readonly string[]): boolean {
  const size = content?.size ?? -1;
  const sent = Number(findHeader(headers, 'content-length') ?? (size < 0 ? bodySize : 0));
  return size > 0 || sent > (findHeader(headers, 'content-encoding') ? EMPTY_GZIP_BYTES : 0);
}

/** The cut may fall inside a character. */
export const isCutShort = ({ size, text }: HarBody, bytes: Buffer): boolean =>
  (size ?? 0) > bytes.length &&
  (Math.abs(bytes.length - FIREFOX_LIMIT) < 4 || text?.length === FIREFOX_LIMIT);

/** The body of a request of which the archive has only the fields. */
export function bodyOfParams(params: readonly HarParam[], headers: readonly string[]): Buffer {
  const { type, parameters } = parseMediaType(findHeader(headers, 'content-type'));
  if (isJsonType(type)) {
    const members = Object.fromEntries(params.map(({ name, value }) => [name, value]));
    const isList = params.every(({ name }, at) => name === String(at));
    return Buffer.from(JSON.stringify(isList ? Object.values(members) : members));
  }
  const textOf = (value: unknown): string =>
    typeof value === 'string' ? value : value == null ? '' : JSON.stringify(value);
  const boundary = parameters.get('boundary');
  if (!boundary) {
    const form = new URLSearchParams();
    for (const { name, value } of params) for (const each of [value].flat()) form.append(name, textOf(each));
    return Buffer.from(String(form));
  }
  const quoted = (text: string): string => `"${text.replace(/["\r\n]/g, encodeURIComponent)}"`;
  const parts = params.map(({ name, value, fileName, contentType }) => {
    const file = fileName ? `; filename=${quoted(fileName)}` : '';
    const type = contentType ? `\r\nContent-Type: ${contentType}` : '';
    return `--${boundary}\r\nContent-Disposition: form-data; name=${quoted(name)}${file}${type}\r\n\r\n${textOf(value)}\r\n`;
  });
  return Buffer.from(`${parts.join('')}--${boundary}--\r\n`);
}
