import { valueOf } from '../reading/fields.js';
import { hasAny } from '../reading/detect.js';
import { isRecord } from '../../json/json.js';
import type { CorsDefinition, PrintedPart } from '../../model/response-definition.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import type { Fields } from '../reading/fields.js';
import type { Reading, ReadMock, SourceFile } from '../../config/source-file.js';
import { byGinPrecedence, ginOutline, ginRoute } from '../go/gin-route.js';
import { withoutEmpty } from '../reading/native-spelling.js';
import { mockFrom, readEachDocument } from '../reading/read-each-document.js';
import { readChecks } from './read-checks.js';
import { PLAIN_TEXT, readResponses } from './read-responses.js';

const METHODS = ['get', 'post', 'put', 'patch', 'delete', 'head', 'options'];
const PRINTED = new Map<string, PrintedPart[]>([
  ['host', ['host']],
  ['proto', ['line']],
  ['header', ['headers']],
  ['headers', ['headers']],
  ['body', ['body']],
  ['all', ['line', 'host', 'headers', 'body']],
]);

/** `cors` goes on every mock. */
export function readEndpoints(source: SourceFile, cors?: CorsDefinition): Reading {
  const firstWins = source.documents().some(({ value }) => usesSecondGeneration(value));
  const served = new Set<string>();

  function readEndpoint(endpoint: Fields, path: string): ReadMock[] {
    return METHODS.filter((key) => endpoint.value(key) !== undefined).flatMap((key) => {
      const method = key.toUpperCase();
      const route = `${method} ${ginOutline(path)}`;
      if (served.has(route)) endpoint.fail(key, `${method} ${path} is defined twice; remove one`);
      served.add(route);
      const handler = endpoint.object(key);
      const { path: nativePath, match: onPath } = ginRoute(path);
      return readHandler(handler, firstWins).map(({ match, ...rest }) =>
        mockFrom(
          handler,
          withoutEmpty({ method, path: nativePath, match: { ...onPath, ...match }, ...rest, cors }),
        ),
      );
    });
  }

  return readEachDocument(source, (root) => {
    const endpoints = root.objects('endpoints').map((endpoint) => {
      const path = endpoint.text('path') ?? endpoint.fail('path', 'is missing; add one such as /hello') ?? '';
      return { path, mocks: readEndpoint(endpoint, path) };
    });
    const mocks = endpoints.sort((a, b) => byGinPrecedence(a.path, b.path)).flatMap((each) => each.mocks);
    if (root.value('noroute') === undefined) return mocks;
    const noRoute = root.object('noroute');
    return [...mocks, mockFrom(noRoute, withoutEmpty({ ...readNoRoute(noRoute), cors }))];
  });
}

/** The mocks of one method, in the order in which they must be tried. */
function readHandler(handler: Fields, firstWins: boolean): MockDefinition[] {
  for (const key of ['echo', 'preset']) {
    if (handler.value(key)) handler.warn(key, 'has no effect on a method; move it to a response');
  }
  const print = readDump(handler);
  const { guard, checks } = readChecks(handler);
  const answers = readResponses(handler, firstWins).map((answer) => ({ ...answer, ...checks }));
  return [...(guard ? [guard] : []), ...answers].map((mock) => ({ ...mock, print }));
}

function readDump(fields: Fields): PrintedPart[] {
  const parts = fields.texts('dump').flatMap((word) => {
    const unknown = `"${word}" has no effect; write host, proto, headers, body or all`;
    return PRINTED.get(word) ?? fields.warn('dump', unknown) ?? [];
  });
  return [...new Set(parts)];
}

function readNoRoute(noRoute: Fields): MockDefinition {
  const [code, body, echo] = [noRoute.int('code'), noRoute.text('body'), noRoute.flag('echo')];
  const answer: MockDefinition = echo
    ? { statusCode: code ?? 200, echo: body === undefined ? 'headers' : true }
    : { statusCode: code ?? 404, ...(body && { headers: { 'Content-Type': PLAIN_TEXT }, body }) };
  return { default: true, ...answer, print: readDump(noRoute) };
}

const itemsOf = (record: unknown, key: string): unknown[] => [valueOf(record, key) ?? []].flat();

/** Whether a file has a key that platypus reads only from 1.1.2, where the first response is the usual one. */
function usesSecondGeneration(root: unknown): boolean {
  const handlers = itemsOf(root, 'endpoints').flatMap((item) => (isRecord(item) ? Object.values(item) : []));
  const responses = handlers.flatMap((handler) => itemsOf(handler, 'responses'));
  return (
    hasAny(root, 'noroute') ||
    handlers.some((handler) => hasAny(handler, 'validate', 'dump')) ||
    responses.some((response) => hasAny(response, 'name', 'echo') || isRecord(valueOf(response, 'headers')))
  );
}
