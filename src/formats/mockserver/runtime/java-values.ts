// Templates were written for Java's values. Here a list is an array, and a map is a plain object.
import { type Json, numberFromDigits } from '../../../json/json.js';
import { javaPattern } from '../../groovy/runtime/java-pattern.js';

export type JavaMap = Record<string, unknown>;

export const isMap = (value: unknown): value is JavaMap =>
  typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;

export const own = <T>(record: Readonly<Record<string, T>>, key: string): T | undefined =>
  Object.hasOwn(record, key) ? record[key] : undefined;

export class MapEntry {
  constructor(
    readonly key: string,
    readonly value: unknown,
  ) {}

  toString(): string {
    return `${this.key}=${javaText(this.value)}`;
  }
}

export const entriesOf = (map: JavaMap): MapEntry[] =>
  Object.entries(map).map(([key, value]) => new MapEntry(key, value));

/** What `toString` gives. */
export function javaText(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(javaText).join(', ')}]`;
  return isMap(value) ? `{${entriesOf(value).join(', ')}}` : String((value as string | undefined) ?? null);
}

export function hashCodeOf(text: string): number {
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = (Math.imul(hash, 31) + text.charCodeAt(at)) | 0;
  return hash;
}

/** In the order of a `HashMap`, which shows when a template loops over the headers. */
export function hashMapOf<T>(entries: readonly (readonly [string, T])[]): Record<string, T> {
  let buckets = 16;
  while (entries.length > buckets * 0.75) buckets *= 2;
  const bucketOf = ([key]: readonly [string, T]): number => {
    const hash = hashCodeOf(key);
    return (hash ^ (hash >>> 16)) & (buckets - 1);
  };
  return Object.fromEntries(entries.toSorted((a, b) => bucketOf(a) - bucketOf(b)));
}

/** `String.replaceAll`, or with `once`, `replaceFirst`. */
export function replaceMatches(text: string, regex: string, replacement: string, once = false): string {
  let [result, from] = ['', 0];
  for (const match of text.matchAll(javaPattern(regex))) {
    const filled = replacement.replace(
      /\\([^])|\$\{(\w+)\}|\$(\d)/g,
      (_all, escaped?: string, name?: string, group?: string) =>
        escaped ?? (name ? match.groups?.[name] : match[Number(group)]) ?? '',
    );
    result += text.slice(from, match.index) + filled;
    from = match.index + match[0].length;
    if (once) break;
  }
  return result + text.slice(from);
}

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|(-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)/g;
const DIGITS = '\0digits';

/** `JSON.parse` that keeps the digits of every number, as in `1.0` and long ids. */
export function parseExactly(text: string): Json {
  const marked = text.replace(STRING_OR_NUMBER, (all, digits?: string) =>
    digits === undefined || String(Number(digits)) === digits ? all : JSON.stringify({ [DIGITS]: digits }),
  );
  if (marked === text) return JSON.parse(text) as Json;
  return JSON.parse(marked, (_key, value: unknown) =>
    isMap(value) && typeof value[DIGITS] === 'string' ? numberFromDigits(value[DIGITS]) : value,
  ) as Json;
}
