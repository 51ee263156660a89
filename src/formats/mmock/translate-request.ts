import { fromGo } from '../../match/regex/respell.js';
import type { FieldMatches, MatchDefinition, TextMatch } from '../../model/match-definition.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import { withoutEmpty } from '../reading/native-spelling.js';
import { methodsOf, type MmockRequest, type Values } from './definition.js';
import { goRegex, valuePattern } from './patterns.js';
import { bodyParamsMatch, bodyMatch } from './translate-body-match.js';

const PARAMETER = /(?<!\(\?):([A-Za-z0-9]\w*)/g;
/** Segments that are plain text or one whole parameter. */
const PLAIN_SEGMENTS = /^(?:\/(?::[A-Za-z]\w*|[^/:*\\^$+?()[\]{}|%]+)(?=\/|$))*/;

export const parametersOf = (path: string): string[] =>
  [...path.matchAll(PARAMETER)].map(([, name = '']) => name);

/** The fields of a native mock that pick the calls which this request block matches. */
export function translateRequest(request: MmockRequest): MockDefinition {
  const [method = '', ...others] = methodsOf(request.method);
  const { match: onPath, ...route } = translatePath(request.path);
  const match: MatchDefinition = withoutEmpty({
    ...onPath,
    scheme: request.scheme || undefined,
    host: request.host || undefined,
    query: namedValues(request.queryStringParameters),
    headers: namedValues(request.headers),
    cookies: request.cookies ?? undefined,
    ...bodyMatch(request.body),
    body: request.bodyParams && bodyParamsMatch(request.bodyParams),
  });
  return withoutEmpty({ method: others.length > 0 ? [method, ...others] : method, ...route, match });
}

/** As much as can be goes into `path`, by which mocks are indexed and named. */
function translatePath(written: string): MockDefinition {
  if (written === '*') return {};
  const path = /^[\w:]/.test(written) ? `/${written}` : written;
  const names = parametersOf(path);
  const plain = new Set(names).size === names.length ? (PLAIN_SEGMENTS.exec(path)?.[0] ?? '') : '';
  const rest = path.slice(plain.length);
  if (rest === '' || rest === '/')
    return plain === '' ? { path: '/' } : { path: plain, ignoreTrailingSlash: true };
  if (rest === '/*') return { path };
  const hasRegexSyntax = /[\\^$+?()[\]{}|]/.test(path);
  if (!hasRegexSyntax) {
    const pattern = names.length === 0 && path.includes('*') ? path : { regex: pathRegex(path, '.*') };
    return { path: plain === '' ? undefined : `${plain}/*`, match: { path: pattern } };
  }
  const regex = pathRegex(path, '*');
  return { match: { path: goRegex(regex) ? [{ glob: path }, { regex: fromGo(regex) }] : { glob: path } } };
}

function pathRegex(path: string, star: string): string {
  const named = new Set<string>();
  const source = path
    .replace(/\/$/, '')
    .replace(/\\.|\./g, (dot) => (dot === '.' ? '\\.' : dot))
    .replaceAll('*', star)
    .replace(PARAMETER, (_, name: string) =>
      named.has(name) ? '[^/]+' : named.add(name) && `(?P<${name}>[^/]+)`,
    );
  return `^${source}/?$`;
}

function namedValues(values: Values | null): FieldMatches<TextMatch> {
  const entries = Object.entries(values ?? {}).map(
    ([name, patterns]) => [name, listMatch(patterns)] as const,
  );
  return entries.some(([name]) => name.includes('*') || name === 'withFields')
    ? entries.map(([name, value]) => ({ name, value }))
    : Object.fromEntries(entries);
}

/** There must be as many values as patterns, and one of them must fit the pattern in its place. */
function listMatch(patterns: string[]): TextMatch {
  if (patterns.length === 0) return { present: true, absent: true };
  if (patterns.length === 1) return valuePattern(patterns[0] ?? '');
  const onlyAt = (place: number): TextMatch[] =>
    patterns.map((each, at) => (at === place ? valuePattern(each) : '*'));
  return { ignoreOrder: false, oneOf: patterns.map((_, place) => onlyAt(place)) };
}
