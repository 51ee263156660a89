import type { ReportedHeaders } from '../../../model/call.js';
import { append, type MultiMap, toRecord } from '../../../http/multi-map.js';

export const headerPairs = (headers: ReportedHeaders): [name: string, value: string][] =>
  Object.entries(headers).flatMap(([name, values]) =>
    [values].flat().map((value): [string, string] => [name, value]),
  );

export const writeHeaderLines = (headers: ReportedHeaders): string =>
  headerPairs(headers)
    .map((pair) => pair.join(': '))
    .join('\n');

/** @throws Error naming the line that is not a header */
export function readHeaderLines(text: string): ReportedHeaders {
  const headers: MultiMap = new Map();
  for (const [at, line] of text.split('\n').entries()) {
    const [, name, value = ''] = /^\s*([^\s:]+)\s*:(.*)$/.exec(line) ?? [];
    if (name) append(headers, name.toLowerCase(), value.trim());
    else if (line.trim()) throw new Error(`header line ${at + 1} is not a header; write it as "name: value"`);
  }
  return toRecord(headers);
}
