import { quoteRegex } from '../../match/regex/respell.js';
import type { MockDefinition } from '../../model/mock-definition.js';

/** Gin takes any text for a parameter's name, such as `id.json`. */
export const paramName = (written: string): string => written.replace(/\W/g, '_').replace(/^(?=\d|$)/, '_');

/** The fields of a native mock that serve a path of Go's Gin router. */
export function ginRoute(written: string): Pick<MockDefinition, 'path' | 'match'> {
  const path = written.startsWith('/') ? written : `/${written}`;
  if (!/^[^:]*[^/:]:|\/[^/:]+:|\?/.test(path)) {
    const escaped = path.replaceAll('%', '%25');
    return { path: escaped.replace(/(?<=\/[:*])[^/]+/g, paramName) };
  }
  // A parameter that begins inside a segment, as in /user_:name.
  const source = path.replace(/:([^/]+)|\*([^/]*)$|[^]/g, (text, param?: string, rest?: string) => {
    if (param !== undefined) return `(?<${paramName(param)}>[^/]+)`;
    return rest === undefined ? quoteRegex(text) : '.*';
  });
  return { match: { path: { regex: `^${source}$` } } };
}

/** Two paths with the same outline take the same calls. */
export const ginOutline = (path: string): string => path.replace(/^\//, '').replace(/([:*])[^/]*/g, '$1');

const looseness = (path: string): number[] =>
  ginOutline(path)
    .split('/')
    .map((segment) => (segment.includes('*') ? 3 : segment === ':' ? 2 : Number(segment.includes(':'))));

/** In Gin a literal segment beats a parameter wherever it is written. Here the earlier mock wins. */
export function byGinPrecedence(a: string, b: string): number {
  const [first, second] = [looseness(a), looseness(b)];
  for (let at = 0; at < Math.max(first.length, second.length); at++) {
    const order = (first[at] ?? 0) - (second[at] ?? 0);
    if (order !== 0) return order;
  }
  return 0;
}
