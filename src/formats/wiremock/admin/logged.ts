import { plainAddress } from '../../../base/addresses.js';
import type { JournalEntry } from '../../../engine/stores/journal-store.js';
import { append, type MultiMap, readableHeader } from '../../../http/multi-map.js';
import { MockRequest } from '../../../http/request.js';
import type { CompatServer } from '../../compat/admin-route.js';
import { uuidOf } from '../../compat/listed-mocks.js';
import { type Mapping, mappingOf } from './mappings.js';

const NOT_CONFIGURED = { status: 404, fromConfiguredStub: false };

const oneOrList = (map: MultiMap): Record<string, string | string[]> =>
  Object.fromEntries(
    [...map].map(([name, values]) => [name, values.length > 1 ? values : (values[0] ?? '')]),
  );

const parameters = (map: MultiMap | null): object =>
  Object.fromEntries([...(map ?? [])].map(([key, values]) => [key, { key, values }]));

/** By the name as it was first spelled. */
export function headersOf(raw: readonly string[]): Record<string, string | string[]> {
  const spellings = new Map<string, string>();
  const headers: MultiMap = new Map();
  for (let at = 0; at < raw.length; at += 2) {
    const sent = raw[at] ?? '';
    if (!spellings.has(sent.toLowerCase())) spellings.set(sent.toLowerCase(), sent);
    append(headers, spellings.get(sent.toLowerCase()) ?? sent, readableHeader(raw[at + 1] ?? ''));
  }
  return oneOrList(headers);
}

export const eventIdOf = ({ time, id }: JournalEntry): string =>
  (Math.trunc(time).toString(16).padStart(12, '0') + id.toString(16).padStart(18, '0')).replace(
    /^(.{8})(.{4})(.{3})(.{3})/,
    '$1-$2-8$3-8$4-',
  );

export function loggedRequest({ request: data, time }: Pick<JournalEntry, 'request' | 'time'>): object {
  const request = new MockRequest(data);
  const scheme = data.secure ? 'https' : 'http';
  const authority = request.header('host') ?? `localhost:${data.port}`;
  return {
    url: data.url,
    absoluteUrl: `${scheme}://${authority}${data.url}`,
    method: data.method,
    clientIp: plainAddress(data.remoteAddress),
    headers: headersOf(data.rawHeaders),
    cookies: oneOrList(request.cookies),
    browserProxyRequest: false,
    loggedDate: Math.trunc(time),
    bodyAsBase64: data.body.toString('base64'),
    body: request.text,
    protocol: 'HTTP/1.1',
    scheme,
    host: authority.replace(/:\d*$/, ''),
    port: Number(/:(\d+)$/.exec(authority)?.[1] ?? (data.secure ? 443 : 80)),
    loggedDateString: new Date(time).toISOString(),
    queryParams: parameters(request.query),
    formParams: parameters(request.mediaType.type.startsWith('multipart/') ? null : request.form),
  };
}

/** The mapping that answered. Of one that has been removed since, only the id and the status are known. */
export function answeringMapping(
  { mock: name, matched, reply }: JournalEntry,
  { engine }: CompatServer,
): Mapping {
  const mock = matched && name !== null ? engine.mocks.find(name) : undefined;
  if (mock) return mappingOf(mock.definition);
  const id = uuidOf(name ?? '');
  return {
    id,
    request: { method: 'ANY' },
    response: matched ? { status: reply.status } : NOT_CONFIGURED,
    uuid: id,
  };
}

export function serveEvent(entry: JournalEntry, server: CompatServer): object {
  const { reply, matched, durationMs } = entry;
  const stubMapping = answeringMapping(entry, server);
  const totalTime = Math.round(durationMs);
  return {
    id: eventIdOf(entry),
    request: loggedRequest(entry),
    responseDefinition: stubMapping.response,
    response: {
      status: reply.status,
      headers: headersOf(reply.headers),
      bodyAsBase64: reply.body.toString('base64'),
      body: reply.body.toString(),
    },
    wasMatched: matched,
    timing: { addedDelay: 0, processTime: totalTime, responseSendTime: 0, serveTime: totalTime, totalTime },
    subEvents: [],
    stubMapping,
  };
}
