import { METHODS } from 'node:http';
import type { MatchDefinition, PathMatch, TextOperators } from '../../model/match-definition.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import { urlEncode } from '../../respond/template/filters.js';
import { isPlainText, regexIfValid, wholeTextRegex } from '../reading/foreign-regex.js';
import type { Fields } from '../reading/fields.js';
import { bodyMatch } from './body-match.js';
import { fieldsMatch } from './fields-match.js';
import { conditionOf, type Matcher, readMatcher } from './string-match.js';

export type RequestConditions = Pick<MockDefinition, 'method' | 'match'>;

/** A retrieved request has these, and MockServer does not match on them. */
const ONLY_REPORTED = ['socketAddress', 'localAddress', 'remoteAddress', 'clientCertificateChain'];
const PARAMETER = /\{([\w-]+)\}/g;
const CLOSES: MatchDefinition = { headers: { connection: { equals: 'close', ignoreCase: true } } };

const nativeName = (name: string): string => name.replaceAll('-', '_');

/** Translates an `httpRequest`. */
export function requestMatch(request: Fields): RequestConditions {
  for (const key of ONLY_REPORTED) request.value(key);
  if (request.value('specUrlOrPayload') !== undefined)
    request.fail('specUrlOrPayload', 'is not supported here; give the method and path, or an expectation id');
  if ((request.text('protocol') ?? 'HTTP_1_1') !== 'HTTP_1_1')
    request.fail('protocol', 'only HTTP_1_1 is served; remove it');

  const method = readMatcher(request.value('method'), request, 'method');
  const path = readMatcher(request.value('path'), request, 'path');
  const params = fieldsMatch(request, 'pathParameters', nativeName);
  const keepAlive = request.flag('keepAlive');
  const negated = request.flag('not');
  const isOneMethod = METHODS.includes(method.text.toUpperCase()) && !method.not && !negated;
  if (!fitsSomeMethod(method.text))
    request.warn('method', `"${method.text}" fits no HTTP method; check its spelling`);
  const escaped = path.text.replace(/[ \P{ASCII}]+/gu, (text) => urlEncode(text));
  if (escaped !== path.text && path.text.trim() !== '' && isPlainText(path.text))
    request.warn('path', `is compared as it is sent, and clients escape it; write "${escaped}"`);
  const pathCondition = withNot(path, (params && pathWithParameters(path.text)) ?? conditionOf(path));
  const match: MatchDefinition = {
    method: isOneMethod ? undefined : withNot(method, conditionOf(method)),
    path: pathCondition && ({ ...pathCondition, encoded: true } as PathMatch),
    params,
    query: fieldsMatch(request, 'queryStringParameters'),
    headers: fieldsMatch(request, 'headers'),
    cookies: fieldsMatch(request, 'cookies'),
    secure: request.flag('secure'),
    allOf: keepAlive === undefined ? undefined : [keepAlive ? { not: CLOSES } : CLOSES],
    ...bodyMatch(request),
  };
  return {
    method: isOneMethod ? method.text.toUpperCase() : undefined,
    match: negated ? { not: match } : match,
  };
}

function fitsSomeMethod(text: string): boolean {
  if (text.trim() === '') return true;
  if (isPlainText(text)) return METHODS.includes(text.toUpperCase());
  const pattern = wholeTextRegex(text);
  const regex = pattern === undefined ? undefined : regexIfValid(`(?i)${pattern}`);
  return regex !== undefined && (regex.slow || METHODS.some(regex.test));
}

function withNot<T extends TextOperators>(
  { not, text }: Matcher,
  condition: T | undefined,
): T | { not: T | '*' } | undefined {
  return not && (condition || text) ? { not: condition ?? '*' } : condition;
}

function pathWithParameters(path: string): (TextOperators & { pattern?: string }) | undefined {
  const rest = path.replace(PARAMETER, '');
  if (rest === path) return undefined;
  const replaced = (form: (name: string) => string): string =>
    path.replace(PARAMETER, (_all, name: string) => form(nativeName(name)));
  const fillsSegments = !/[^/]\{|\}[^/]|\{\d|:/.test(path);
  if (isPlainText(rest) && fillsSegments)
    return { pattern: replaced((name) => `:${name}`), ignoreCase: true };
  const regex = wholeTextRegex(replaced((name) => (/^\d+$/.test(name) ? `{${name}}` : `(?<${name}>[^/]+)`)));
  return regex === undefined ? undefined : { regex, ignoreCase: true };
}
