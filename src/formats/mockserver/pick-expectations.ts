import { isDeepStrictEqual } from 'node:util';
import { Draft } from '../../engine/draft.js';
import type { Mock } from '../../engine/mock.js';
import { isRecord, type Json, type JsonObject, stringifyJson } from '../../json/json.js';
import { MockRequest } from '../../http/request.js';
import type { CompatServer } from '../compat/admin-route.js';
import { allExpectations, httpRequestOf } from './expectations.js';
import { namesSpec } from './openapi-specs.js';
import { conditionsOf, type SentFilter } from './sent-filter.js';

/**
 * MockServer compares a filter with an expectation part by part, and tries each side as the pattern. So each
 * side is made into a request, which the other then matches as a mock would.
 */
export async function pickExpectations(
  { httpRequest: filter, expectation }: SentFilter,
  server: CompatServer,
): Promise<Mock[]> {
  if (expectation) return [expectation];
  const { not, ...parts } = filter;
  const drafts = new Map<string, Draft>();

  async function matches(pattern: JsonObject, subject: JsonObject, key: string): Promise<boolean> {
    const part = {
      [key]: pattern[key] ?? null,
      ...(key === 'path' && { pathParameters: pattern.pathParameters ?? null }),
    };
    const id = stringifyJson(part);
    const draft =
      drafts.get(id) ?? (await Draft.compile(server.engine, server.input(conditionsOf(part, server))));
    drafts.set(id, draft);
    return (await draft.match(asRequest(subject))).mismatches.length === 0;
  }

  async function fits(own: JsonObject): Promise<boolean> {
    // A description is compared as it was written.
    if (Object.keys(parts).length > 0 && (namesSpec(own) || namesSpec(filter)))
      return Object.entries(parts).every(([key, wanted]) => isDeepStrictEqual(wanted, own[key]));
    for (const [key, wanted] of Object.entries(parts)) {
      if (key === 'pathParameters' || isDeepStrictEqual(wanted, own[key])) continue;
      if (own[key] === undefined && (key === 'method' || key === 'path')) continue;
      if (await matches(filter, own, key)) continue;
      const asksForMore = own[key] === undefined || (key !== 'body' && sizeOf(wanted) > sizeOf(own[key]));
      if (asksForMore || !(await matches(own, filter, key))) return false;
    }
    return true;
  }

  try {
    const picked: Mock[] = [];
    for (const mock of allExpectations(server))
      if ((await fits(httpRequestOf(mock))) !== (not === true)) picked.push(mock);
    return picked;
  } finally {
    for (const draft of drafts.values()) draft.dispose();
  }
}

const sizeOf = (value: Json): number => (isRecord(value) ? Object.keys(value).length : 0);

const textOf = (value: Json | undefined): string =>
  typeof value === 'string' ? value : value === undefined ? '' : stringifyJson(value);

const pairsOf = (map: Json | undefined): [string, string][] =>
  Object.entries(isRecord(map) ? map : {}).flatMap(([name, values]) =>
    [values].flat().map((value): [string, string] => [name, textOf(value)]),
  );

function asRequest({
  method,
  path,
  queryStringParameters,
  headers,
  cookies,
  secure,
  body,
}: JsonObject): MockRequest {
  const payload = isRecord(body) ? (body.string ?? body.json ?? body.xml ?? body.regex ?? body) : body;
  return new MockRequest({
    method: textOf(method),
    url: `${textOf(path).replaceAll('?', '%3F')}?${new URLSearchParams(pairsOf(queryStringParameters)).toString()}`,
    rawHeaders: [
      ...pairsOf(headers).flat(),
      ...pairsOf(cookies).flatMap((pair) => ['cookie', pair.join('=')]),
    ],
    body: Buffer.from(textOf(payload)),
    port: 0,
    secure: secure === true,
    remoteAddress: '',
  });
}
