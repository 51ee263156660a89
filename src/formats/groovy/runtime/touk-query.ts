// This file also runs inside the isolate.
import { parseUrlEncoded, rawQueryOf } from '../../../http/url-parts.js';

/** A query as TouK reads it: the last value of a name wins, and `+` is not a space. */
export function toukQuery(url: string): Map<string, string> {
  const fields = parseUrlEncoded(rawQueryOf(url).replaceAll('+', '%2B'));
  return new Map([...fields].map(([name, values]) => [name, values.at(-1) ?? '']));
}
