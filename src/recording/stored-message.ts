import type { Message } from '../contracts/format/message.js';
import { payloadOf } from '../contracts/examples/body-condition.js';
import { GAP } from '../contracts/examples/gaps.js';
import { jsonIn } from '../contracts/examples/parsed-text.js';
import { decodeText } from '../http/charset.js';
import { stringifyJson } from '../json/json.js';
import { isJsonType, parseMediaType } from '../http/media-type.js';
import { findHeader, headerMap, toRecord } from '../http/multi-map.js';
import { nestsTooDeeply } from '../http/nesting.js';
import type { MockRequest } from '../http/request.js';
import { percentDecode } from '../http/url-parts.js';
import { textBytes } from '../respond/body/text-bytes.js';
import { endToEndHeaders } from '../respond/headers/raw-headers.js';

export const DEEPEST_DATA = 100;

/** The most readable form that gives these very bytes again: data, text, or else base64. */
export function storedBody(bytes: Buffer, headers: readonly string[]): Pick<Message, 'body' | 'bodyBase64'> {
  if (bytes.length === 0) return {};
  const contentType = findHeader(headers, 'content-type');
  const { type, parameters } = parseMediaType(contentType);
  const text = decodeText(bytes, parameters.get('charset'));
  if (text.includes('\0') || !textBytes(text, contentType).equals(bytes))
    return { bodyBase64: bytes.toString('base64') };
  const data =
    isJsonType(type) && !nestsTooDeeply(bytes, contentType, DEEPEST_DATA) ? jsonIn(text) : undefined;
  return { body: data !== undefined && stringifyJson(data) === text ? data : text };
}

export const storedHeaders = (
  raw: readonly string[],
  without: readonly string[],
): Record<string, string | string[]> =>
  toRecord(headerMap(endToEndHeaders(raw, ['content-length', ...without])));

/** Such as `GET /orders/7`, or the SOAP operation. */
export const callName = (request: MockRequest): string =>
  payloadOf(request)?.name ?? `${request.data.method} ${percentDecode(request.rawPath).replace(GAP, 'x')}`;
