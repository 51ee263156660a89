import type { Json } from '../../json/json.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import type { ResponseDefinition } from '../../model/response-definition.js';
import { percentDecode } from '../../http/url-parts.js';
import type { Fields } from '../reading/fields.js';
import type { Reading, ReadMock, SourceFile } from '../../config/source-file.js';
import { withContentType, withoutEmpty } from '../reading/native-spelling.js';
import { mockFrom, readEachDocument } from '../reading/read-each-document.js';
import { pythonJson } from './python-json.js';

type StubResponse = { status_code: number; headers: Record<string, string>; body: Json };

export const MISSING = 'is missing';

export const readStubFile = (source: SourceFile): Reading =>
  readEachDocument(source, (root) => readStubs(root, !source.converting));

/** With `listed`, each mock keeps in its `meta` what `GET /config` shows. */
export function readStubs(root: Fields, listed: boolean): ReadMock[] {
  const meta = (stub: Json): MockDefinition => (listed ? { meta: { mockallan: stub } } : {});
  const byEndpoint = new Map<string, ReadMock>();
  for (const endpoint of root.objects('endpoints')) {
    const request = readRequest(endpoint.object('request'));
    const response = readResponses(endpoint);
    const key = `${request.method} ${request.path}`;
    if (byEndpoint.has(key))
      endpoint.warn('request', `replaces the earlier stub for ${key}; remove that one`);
    const definition = { method: request.method, ...routeOf(request.path), ...answerOf(response) };
    byEndpoint.set(key, mockFrom(endpoint, { ...definition, ...meta({ request, response }) }));
  }
  if (root.value('defaults') === undefined) return [...byEndpoint.values()];
  const defaults = root.object('defaults');
  const response = readResponses(defaults);
  return [
    ...byEndpoint.values(),
    mockFrom(defaults, { default: true, ...answerOf(response), ...meta({ response }) }),
  ];
}

function readRequest(request: Fields): { method: string; path: string } {
  for (const key of ['query', 'headers', 'body']) {
    if (request.value(key))
      request.warn(key, 'is not matched, as in mockallan; convert the file and use "match"');
  }
  const required = (key: string, example: string): string =>
    request.text(key) || (request.fail(key, `${MISSING}; add one such as ${example}`) ?? example);
  const stub = { method: required('method', 'GET').toUpperCase(), path: required('path', '/orders') };
  request.reportUnread('fail');
  return stub;
}

function readResponses(holder: Fields): StubResponse | StubResponse[] {
  return Array.isArray(holder.value('response'))
    ? holder.objects('response').map(readResponse)
    : readResponse(holder.object('response'));
}

function readResponse(response: Fields): StubResponse {
  const stub = {
    status_code: response.int('status_code') ?? 200,
    headers: response.textMap('headers'),
    body: response.value('body') ?? '',
  };
  response.reportUnread('fail');
  if (response.value('status_code') === undefined)
    response.fail('status_code', `${MISSING}; add one such as 200`);
  return stub;
}

/** A stub's path has no parameters or wildcards. */
function routeOf(path: string): MockDefinition {
  if (path.includes('?')) return { match: { url: { equals: path } } };
  return /(^|\/)[:*]/.test(path) ? { match: { path: { equals: percentDecode(path) } } } : { path };
}

function answerOf(response: StubResponse | StubResponse[]): MockDefinition {
  return Array.isArray(response) ? { responses: response.map(nativeResponse) } : nativeResponse(response);
}

function nativeResponse({ status_code: statusCode, headers, body }: StubResponse): ResponseDefinition {
  const text = typeof body === 'string' ? body : pythonJson(body);
  return withoutEmpty({
    statusCode,
    headers: withContentType(headers, text === '' ? undefined : null),
    body: text || undefined,
  });
}
