import { isUtf8 } from 'node:buffer';
import { STATUS_CODES } from 'node:http';
import type { JournalEntry } from '../../engine/stores/journal-store.js';
import { isRecord } from '../../json/json.js';
import { isXmlType } from '../../http/media-type.js';
import { groupPairs, pairsOf } from '../../http/edit-pairs.js';
import type { MultiMap } from '../../http/multi-map.js';
import { MockRequest } from '../../http/request.js';
import { isBinaryType } from './body-kind.js';
import { jacksonJson } from '../java/jackson-json.js';

type JsonMessage = Record<string, unknown>;

const unlessEmpty = (map: MultiMap): Record<string, string[]> | undefined =>
  map.size > 0 ? Object.fromEntries(map) : undefined;

export function recordedRequest({ request: data }: Pick<JournalEntry, 'request'>): JsonMessage {
  const request = new MockRequest(data);
  const cookies = [...request.cookies].map(([name, values]) => [name, values[0]] as const);
  return {
    method: data.method,
    path: request.rawPath,
    queryStringParameters: unlessEmpty(request.query),
    headers: headersOf(data.rawHeaders),
    cookies: cookies.length > 0 ? Object.fromEntries(cookies) : undefined,
    keepAlive: request.header('connection')?.toLowerCase() !== 'close',
    secure: data.secure,
    body: bodyOf(request),
  };
}

export function recordedResponse({
  request,
  reply: { status, statusText, headers, body },
}: Pick<JournalEntry, 'request' | 'reply'>): JsonMessage {
  return {
    statusCode: status,
    reasonPhrase: statusText ?? STATUS_CODES[status],
    headers: headersOf(headers),
    body: bodyOf(new MockRequest({ ...request, rawHeaders: headers, body })),
  };
}

const timestampOf = ({ time }: JournalEntry): string =>
  new Date(time).toISOString().replace('T', ' ').slice(0, -1);

export function recordedPair(entry: JournalEntry): object {
  const { remoteAddress } = entry.request;
  return {
    timestamp: timestampOf(entry),
    httpRequest: { ...recordedRequest(entry), protocol: 'HTTP_1_1', remoteAddress },
    httpResponse: recordedResponse(entry),
  };
}

export function logMessages(entry: JournalEntry): string[] {
  const block = (value: object): string => `\n\n${jacksonJson(value).replace(/^/gm, '  ')}\n`;
  const [request, response] = [block(recordedRequest(entry)), block(recordedResponse(entry))];
  const outcome = entry.matched
    ? `returning response:${response}\n for request:${request}`
    : `no expectation for:${request}\n returning response:${response}`;
  return [`received request:${request}`, outcome].map((message) => `${timestampOf(entry)} - ${message}`);
}

const headersOf = (rawHeaders: readonly string[]): Record<string, string[]> | undefined =>
  unlessEmpty(new Map(groupPairs(pairsOf(rawHeaders))));

function bodyOf(message: MockRequest): unknown {
  const { body } = message.data;
  if (body.length === 0) return undefined;
  const contentType = message.header('content-type');
  const { type, parameters } = message.mediaType;
  const rawBytes = body.toString('base64');
  const isText = parameters.has('charset') || (isUtf8(body) && !isBinaryType(type));
  if (!isText) return { type: 'BINARY', base64Bytes: rawBytes, contentType };
  if (contentType === undefined) return message.text;
  const json = type.endsWith('json') ? message.json : undefined;
  if (contentType === 'application/json; charset=utf-8' && (isRecord(json) || Array.isArray(json)))
    return json;
  if (json !== undefined) return { type: 'JSON', json, rawBytes, contentType };
  if (isXmlType(type)) return { type: 'XML', xml: message.text, rawBytes, contentType };
  return { type: 'STRING', string: message.text, rawBytes, contentType };
}
