import { type Json, stringifyJson } from '../../json/json.js';
import { findHeader } from '../../http/multi-map.js';
import type { HeadersDefinition } from '../../model/response-definition.js';
import { BYTES_TYPE, JSON_TYPE, typeOfText, withCharset } from '../../respond/body/content-type.js';
import { textBytes } from '../../respond/body/text-bytes.js';
import { withoutControls } from '../../respond/headers/header-text.js';
import { escapeFor } from '../../respond/template/escapes.js';
import { withoutXmlDeclaration } from '../../respond/envelope/envelope.js';
import { MEDIA_TYPE } from '../../respond/envelope/version.js';
import { SOAP_NAMESPACES } from '../../xml/soap-parts.js';
import type { SoapCall } from './contract-definition.js';
import { fillData, fillText, type Lookup } from './fill.js';

/** What a request and an example response have in common. */
export interface Message {
  headers?: HeadersDefinition;
  body?: Json;
  bodyBase64?: string;
  /** By the name of the body's file. It is the default Content-Type, and no check. */
  fileType?: string;
}

export const isEnvelope = (text: string): boolean =>
  /^\s*(<\?.*?\?>\s*)?(<!--[^]*?-->\s*)?<([\w.-]+:)?Envelope[\s>]/.test(text);

const rawHeadersOf = (headers: HeadersDefinition = {}): string[] =>
  Object.entries(headers).flatMap(([name, values]) =>
    [values ?? []].flat().flatMap((value) => [name, value]),
  );

/** Header names come out in lower case, and of two spellings the later one counts. */
export function fillMessage(
  { headers: given = {}, body, bodyBase64, fileType }: Message,
  lookup: Lookup,
  soap = false,
): Message {
  const fill = (text: string): string => withoutControls(fillText(text, lookup)).trim();
  const chosen = new Map(Object.entries(given).map(([name, value]) => [name.toLowerCase(), value]));
  const headers = Object.fromEntries(
    [...chosen].map(([name, value]) => [name, Array.isArray(value) ? value.map(fill) : value && fill(value)]),
  );
  if (typeof body !== 'string')
    return { headers, body: body === undefined ? undefined : fillData(body, lookup), bodyBase64, fileType };
  if (!body.includes('{{')) return { headers, body, fileType };
  const outline = (): string => fillText(body, () => 0);
  const type = soap
    ? MEDIA_TYPE['1.1']
    : (findHeader(rawHeadersOf(headers), 'content-type') ?? fileType ?? typeOfText(outline()));
  const isOneValue = /^\{\{[^{}]*\}\}$/.test(body) && !soap && headers['content-type'] === undefined;
  return {
    headers,
    body: isOneValue ? fillData(body, lookup) : fillText(body, lookup, escapeFor(type)),
    fileType,
  };
}

export function inEnvelope(message: Message, { version = '1.1', header }: SoapCall): Message {
  const { body = '' } = message;
  if (typeof body !== 'string' || message.bodyBase64 !== undefined) return message;
  const envelope = isEnvelope(body)
    ? body
    : `<soap:Envelope xmlns:soap="${SOAP_NAMESPACES[version]}">` +
      (header === undefined ? '' : `<soap:Header>${header}</soap:Header>`) +
      `<soap:Body>${withoutXmlDeclaration(body).trim()}</soap:Body></soap:Envelope>`;
  return {
    headers: { 'content-type': withCharset(MEDIA_TYPE[version], envelope), ...message.headers },
    body: envelope,
  };
}

/** The message as it goes on the wire, with the Content-Type that a mock would give it. */
export function encodeMessage({ headers = {}, body, bodyBase64, fileType }: Message): {
  headers: string[];
  body: Buffer;
} {
  if (bodyBase64 !== undefined) {
    const typed = rawHeadersOf({ 'content-type': fileType ?? BYTES_TYPE, ...headers });
    return { headers: typed, body: Buffer.from(bodyBase64, 'base64') };
  }
  if (body === undefined || body === '') return { headers: rawHeadersOf(headers), body: Buffer.alloc(0) };
  const text = typeof body === 'string' ? body : stringifyJson(body);
  const type = typeof body === 'string' ? withCharset(fileType ?? typeOfText(text), text) : JSON_TYPE;
  const typed = rawHeadersOf({ 'content-type': type, ...headers });
  return { headers: typed, body: textBytes(text, findHeader(typed, 'content-type')) };
}
