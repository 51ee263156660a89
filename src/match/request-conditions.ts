import { plainAddress } from '../base/addresses.js';
import { isRecord } from '../json/json.js';
import type { MockRequest } from '../http/request.js';
import { type CompileCondition, condition, mentions, type Read } from './condition.js';
import { spelledCookies, spelledHeaders } from './spelled-values.js';
import { compileNamedValues } from './value/compile-named-values.js';
import { compileValue } from './value/compile-value.js';
import { flagOf, type Scope, within } from './value/scope.js';
import { oneOrRepeated } from './value/value.js';

const ANY_CASE = { settings: { ignoreCase: true } };

function single(label: string, read: Read, kind: Partial<Scope> = {}): CompileCondition {
  return async (given, outer) => {
    const scope = { ...outer, ...kind };
    return condition(label, read, await compileValue(given, scope), scope);
  };
}

function named(label: string, read: Read, lowerCaseNames = false): CompileCondition {
  return async (given, scope) =>
    condition(label, read, await compileNamedValues(given, scope, lowerCaseNames), scope);
}

const decodedPath = single('path', (request) => request.path, { syntax: 'path' });
const encodedPath = single('path', (request) => request.rawPath, { syntax: 'path' });

const hostName = (request: MockRequest): string | undefined => request.header('host')?.replace(/:\d*$/, '');
const hostWithAndWithoutPort: Read = (request) =>
  oneOrRepeated([...new Set([request.header('host'), hostName(request)])]);

export function sortedQuery({ query }: MockRequest): string {
  const encode = (text: string): string =>
    Buffer.from(text)
      .toString('latin1')
      .replace(/[^\w.~-]/g, (byte) =>
        byte === ' ' ? '+' : `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
      );
  return [...query.keys()]
    .sort()
    .flatMap((name) => query.get(name)?.map((value) => `${encode(name)}=${encode(value)}`))
    .join('&');
}

/** Conditions on all that comes before the body. */
export const REQUEST_CONDITIONS = {
  method: single('method', (request) => request.data.method, ANY_CASE),
  secure: (given, scope) =>
    single('secure', (request) => request.data.secure, { textual: false })(flagOf(given, scope), scope),
  scheme: single('scheme', (request) => (request.data.secure ? 'https' : 'http'), ANY_CASE),
  host(given, scope) {
    const namesPort = mentions(given, /(?<!\?):[\d*\\[(]/);
    return single('host', namesPort ? hostWithAndWithoutPort : hostName, ANY_CASE)(given, scope);
  },
  clientAddress: single('client address', ({ data }) => plainAddress(data.remoteAddress)),
  path(given, scope) {
    if (!isRecord(given) || given.encoded === undefined) return decodedPath(given, scope);
    const { encoded, ...operators } = given;
    return (flagOf(encoded, within(scope, 'encoded')) ? encodedPath : decodedPath)(operators, scope);
  },
  url: single('url', (request) => request.data.url),
  params: named('param', (_request, params) => params),
  query: named('query', (request) => request.query),
  sortedQuery: single('sorted query', (request) => request.view(sortedQuery), { emptyIsAbsent: true }),
  headers: named('header', (request) => request.view(spelledHeaders), true),
  cookies: named('cookie', (request) => request.view(spelledCookies)),
  async soapAction(given, scope) {
    const matcher = await single('SOAP action', (request) => request.soapAction)(given, scope);
    // A message with attachments may name its action in its root part.
    return { ...matcher, needsBody: true };
  },
} satisfies Record<string, CompileCondition>;
