import type { Message } from '../../compat/contracts/message.js';
import { payloadOf } from '../../compat/examples/body-condition.js';
import { GAP } from '../../compat/examples/gaps.js';
import { jsonIn } from '../../compat/examples/parsed-text.js';
import { decodeText } from '../../model/charset.js';
import { stringifyJson } from '../../model/json.js';
import { isJsonType, parseMediaType } from '../../model/media-type.js';
import { findHeader, headerMap, toRecord } from '../../model/multi-map.js';
import { nestsTooDeeply } from '../../model/nesting.js';
import type { MockRequest } from '../../model/request.js';
import { percentDecode } from '../../model/url-parts.js';
import { textBytes } from '../../respond/body/text-bytes.js';
import { endToEndHeaders } from '../../respond/headers/raw-headers.js';

const DEEPEST_DATA = 100;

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
