import { METHODS } from 'node:http';
import { readDateTime } from '../../../base/date-time/read-date-time.js';
import { rawPathOf } from '../../../http/url-parts.js';
import type { MatchDefinition, PartMatch, TextMatch } from '../../../model/match-definition.js';
import type { MockDefinition } from '../../../model/mock-definition.js';
import type { Fields } from '../../reading/fields.js';
import { exactly, withoutEmpty } from '../../reading/native-spelling.js';
import { readPathTemplate } from '../path-template.js';
import { type Pattern, readBodyPattern, readPattern } from './patterns.js';
import { regexAt, Unhonoured } from './unhonoured.js';

export type RequestConditions = Pick<MockDefinition, 'method' | 'path' | 'match'>;

const NEVER: RequestConditions = { match: { method: { absent: true } } };
const URL_KEYS = ['url', 'urlPattern', 'urlPath', 'urlPathPattern', 'urlPathTemplate'];
/** A path that says the same as a native one: it has no escape, and no segment that looks like a parameter. */
const PLAIN_PATH = /^(\/(?![:*])[!"$&-.0->@-~]*)+$/;

export function translateRequest(request: Fields, isStrict = false): RequestConditions {
  try {
    const { path, match = {} } = urlConditions(request);
    return withoutEmpty({
      method: methodOf(request),
      path,
      match: joined([match, ...conditionsOf(request)]),
    });
  } catch (error) {
    if (!(error instanceof Unhonoured)) throw error;
    const { fields, key, message } = error;
    if (isStrict) fields.fail(key, message);
    else fields.warn(key, `${message}, so this mapping never matches`);
    request.ignoreUnread();
    return NEVER;
  }
}

function methodOf(request: Fields): MockDefinition['method'] {
  const method = request.text('method') ?? 'ANY';
  if (method === 'ANY') return undefined;
  if (method === 'GET_OR_HEAD') return ['GET', 'HEAD'];
  if (METHODS.includes(method)) return method;
  throw new Unhonoured(
    request,
    'method',
    `"${method}" is not an HTTP method in capitals that the server can receive`,
  );
}

/** The key that counts, where several are given. */
export const urlKeyOf = (request: Fields): string | undefined =>
  URL_KEYS.filter((key) => request.value(key) !== undefined)[0];

/** A `path` is given wherever one can be, since the server looks mocks up by it. */
function urlConditions(request: Fields): RequestConditions {
  const key = urlKeyOf(request);
  const text = (key && request.text(key)) ?? '';
  const parameters = request.object('pathParameters');
  if (key !== 'urlPathTemplate' && parameters.keys.length > 0) {
    request.warn('pathParameters', 'has no effect without a urlPathTemplate');
    parameters.ignoreUnread();
  }
  if (key === undefined) return {};
  if (key === 'urlPathTemplate') return templateConditions(text, parameters);
  if (key.endsWith('Pattern')) {
    const regex = regexAt(request, key);
    // An alternative or a quantifier would make the start uncertain.
    const outside = text.replace(/\\.|\[(?:\\.|[^\]])*\]/g, '_').replace(/\([^()]*\)/g, '_');
    const start = outside.includes('|') ? '' : /^\^?([\w/-]*)(?![?*{])/.exec(text)?.[1];
    return {
      path: below(start),
      match: key === 'urlPattern' ? { url: { regex } } : { path: { regex, encoded: true } },
    };
  }
  const written = key === 'url' ? rawPathOf(text) : text;
  const path = PLAIN_PATH.test(written) ? written : below(/^[\w/-]*/.exec(written)?.[0]);
  if (key === 'url') return { path, match: { url: exactly(text) } };
  return { path, match: path === text ? {} : { path: { equals: text, encoded: true } } };
}

/** Every path that begins with this text. */
function below(start = ''): string | undefined {
  const folder = start.slice(0, start.lastIndexOf('/'));
  return /^\/[^/]/.test(folder) ? `${folder}/*rest` : undefined;
}

function templateConditions(template: string, parameters: Fields): RequestConditions {
  const { names, regex } = readPathTemplate(template);
  const isPlain =
    PLAIN_PATH.test(template) && !/[{*]/.test(template.replace(/\/\{[a-z]\w*\}(?=\/|$)/gi, '/'));
  if (isPlain && parameters.keys.length === 0 && new Set(names).size === names.length)
    return { path: template.replace(/\{(\w+)\}/g, ':$1') };
  const params = parameters.keys.map((name) => [
    `p${names.lastIndexOf(name) + 1}`,
    readPattern(parameters.object(name)).onValue,
  ]);
  return {
    path: below(/^[\w/-]*/.exec(template)?.[0]),
    match: withoutEmpty({ path: { regex, encoded: true }, params: Object.fromEntries(params) }),
  };
}

function conditionsOf(request: Fields): MatchDefinition[] {
  if (request.value('customMatcher') !== undefined)
    throw new Unhonoured(request, 'customMatcher', "WireMock's extensions cannot be loaded");
  const single = (key: string): TextMatch | undefined =>
    request.value(key) === undefined ? undefined : readPattern(request.object(key)).onValue;
  const port = request.int('port');
  return [
    {
      scheme: request.text('scheme'),
      host: single('host'),
      clientAddress: single('clientIp'),
      headers: named(request.object('headers'), headerValues),
      query: queryOf(request),
      cookies: named(request.object('cookies'), cookie),
      form: named(request.object('formParameters'), repeated),
    },
    port === undefined
      ? {}
      : { host: { regex: port === 80 || port === 443 ? `^[^:]*(:${port})?$` : `:${port}$` } },
    basicAuth(request),
    ...request.objects('bodyPatterns').map(readBodyPattern),
    ...request.objects('multipartPatterns').map(multipart),
  ];
}

/** One match, in which only the keys that are taken twice go under `allOf`. */
function joined(matches: readonly MatchDefinition[]): MatchDefinition {
  const all: MatchDefinition = {};
  const others: MatchDefinition[] = [];
  for (const match of matches.map(withoutEmpty)) {
    const isApart = Object.keys(match).some((key) => key in all || key === 'allOf' || key === 'namespaces');
    if (isApart) others.push(match);
    else Object.assign(all, match);
  }
  return withoutEmpty({ ...all, allOf: others });
}

const named = (fields: Fields, read: (pattern: Fields) => TextMatch): Record<string, TextMatch> =>
  Object.fromEntries(fields.keys.map((name) => [name, read(fields.object(name))]));

/** Natively, the name `withFields` means something of its own. */
function queryOf(request: Fields): MatchDefinition['query'] {
  const withFields = named(request.object('queryParameters'), queryValues);
  return 'withFields' in withFields ? { withFields } : withFields;
}

/** To WireMock one value must pass the whole matcher. Natively, `not` and `allOf` look at all values together. */
const ofOneValue = ({ kind, onValue }: Pattern): TextMatch =>
  /^(not|and|or|doesNot\w+)$/.test(kind) ? { some: onValue } : onValue;

function repeated(fields: Fields): TextMatch {
  const key = ['hasExactly', 'includes'].find((each) => fields.value(each) !== undefined);
  if (key) {
    const allOf = fields.objects(key).map((each) => ({ some: readPattern(each).onValue }));
    return withoutEmpty({ present: true, allOf, hasSize: key === 'hasExactly' ? allOf.length : undefined });
  }
  const pattern = readPattern(fields);
  const match = ofOneValue(pattern);
  return pattern.passesAbsent && match !== pattern.onValue
    ? { optional: true, some: pattern.onValue }
    : match;
}

/** WireMock's HTTP server changes the case of a usual Content-Type's charset before a matcher sees it. */
function headerValues(fields: Fields): TextMatch {
  const match = repeated(fields);
  const isType = /^content-type$/i.test(String(fields.path.at(-1)));
  return isType && /charset=/i.test(JSON.stringify(match)) ? { allOf: [match], ignoreCase: true } : match;
}

/** WireMock does not read the + of a time's offset as a space. */
function queryValues(fields: Fields): TextMatch {
  const match = repeated(fields);
  const isTime = typeof match === 'string' && match.includes('+') && readDateTime(match);
  return isTime ? { oneOf: [match, match.replace('+', ' ')] } : match;
}

/** Only `absent` itself passes a cookie that was not sent. */
const cookie = (fields: Fields): TextMatch => ofOneValue(readPattern(fields));

function basicAuth(request: Fields): MatchDefinition {
  const key = ['basicAuthCredentials', 'basicAuth'].find((each) => request.value(each) !== undefined);
  if (!key) return {};
  const credentials = request.object(key);
  const token = Buffer.from(`${credentials.text('username')}:${credentials.text('password')}`).toString(
    'base64',
  );
  return {
    headers: {
      authorization: {
        equals: `Basic ${token}`,
        ignoreCase: true,
      },
    },
  };
}

function multipart(fields: Fields): MatchDefinition {
  // WireMock's clients turn a part's name into a matcher of Content-Disposition; the server passes it over.
  fields.value('name');
  const headers = named(fields.object('headers'), repeated);
  const bodies = fields.objects('bodyPatterns').map(readBodyPattern);
  const filename = fields.text('fileName');
  const texts = bodies.filter(({ bytes }) => bytes === undefined);
  const part: PartMatch = withoutEmpty({
    filename: filename ? exactly(filename) : undefined,
    headers,
    text: texts.length > 0 ? { asBody: joined(texts) } : undefined,
    bytes: bodies.find(({ bytes }) => bytes !== undefined)?.bytes,
  });
  const anyPart = (match: PartMatch): MatchDefinition => ({ multipart: { '*': { size: '*', ...match } } });
  if (fields.text('matchingType') !== 'ALL') return anyPart(part);
  const failures = Object.entries(part).flatMap(([key, match]): PartMatch[] =>
    key === 'headers'
      ? Object.entries(headers).map(([name, not]) => ({ headers: { [name]: { not } } }))
      : [{ [key]: { not: match as TextMatch } }],
  );
  return { allOf: [anyPart({}), ...failures.map((failure) => ({ not: anyPart(failure) }))] };
}
