import { setOwn } from '../json/json.js';

/** Names with one or more values each, in the order sent: a query, a form, headers, cookies. */
export type MultiMap = Map<string, string[]>;

export function append(map: MultiMap, name: string, value: string): void {
  const values = map.get(name);
  if (values) values.push(value);
  else map.set(name, [value]);
}

/** A lone value stays a string, and a repeated one becomes a list. */
export const toRecord = (map: MultiMap): Record<string, string | string[]> =>
  joinEach(map, (values) => (values.length === 1 ? (values[0] ?? '') : values));

export function joinEach<T>(map: MultiMap, join: (values: string[], name: string) => T): Record<string, T> {
  const record: Record<string, T> = {};
  map.forEach((values, name) => setOwn(record, name, join(values, name)));
  return record;
}

/** A header's value arrives with one character a byte. It is read as UTF-8 if it is that, and else as Latin-1. */
export function readableHeader(value: string): string {
  if (!/[\xc2-\xf4][\x80-\xbf]/.test(value)) return value;
  try {
    return decodeURIComponent(
      value.replace(/[%\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`),
    );
  } catch {
    return value;
  }
}

/** For reading. Headers that are sent on must keep their bytes, so they use `headerMap`. */
export const readableHeaders = (rawHeaders: readonly string[]): MultiMap =>
  headerMap(rawHeaders.map(readableHeader));

export function headerMap(rawHeaders: readonly string[]): MultiMap {
  const headers: MultiMap = new Map();
  for (let at = 0; at < rawHeaders.length; at += 2) {
    append(headers, (rawHeaders[at] ?? '').toLowerCase(), rawHeaders[at + 1] ?? '');
  }
  return headers;
}

export const isNamed = (name: string | undefined, lowerCaseName: string): boolean =>
  name?.length === lowerCaseName.length && name.toLowerCase() === lowerCaseName;

/** The first value of one header, without building the whole map. */
export function findHeader(rawHeaders: readonly string[], lowerCaseName: string): string | undefined {
  for (let at = 0; at < rawHeaders.length; at += 2)
    if (isNamed(rawHeaders[at], lowerCaseName)) return rawHeaders[at + 1];
  return undefined;
}
