// The three ways in which a request names a space: a path prefix, a header, and W3C baggage.
import { findHeader, isNamed } from './multi-map.js';
import { percentDecode } from './url-parts.js';

const PREFIX = '/__spaces/';
const HEADER = 'x-mockwright-space';
const BAGGAGE_KEY = 'mockwright-space';
const IN_BAGGAGE = new RegExp(`(?:^|,)\\s*${BAGGAGE_KEY}\\s*=([^,;]*)`);

/** What goes before a mock's path to reach it inside the space. */
export const spacePrefix = (space: string | undefined): string => (space === undefined ? '' : PREFIX + space);

export const spaceBaggage = (space: string): string => `${BAGGAGE_KEY}=${space}`;

/** Splits `/prefix/ID/rest` into the id and `/rest`. */
export function splitSpaceUrl(url: string, prefix = PREFIX): { space: string; url: string } | undefined {
  if (!url.startsWith(prefix)) return undefined;
  const [, space = '', rest = ''] = /^([^/?]*)\/?(.*)$/s.exec(url.slice(prefix.length)) ?? [];
  return { space, url: `/${rest}` };
}

/** The header wins over baggage, which may have come a long way. */
export function spaceInHeaders(rawHeaders: readonly string[]): string | undefined {
  const named = findHeader(rawHeaders, HEADER);
  if (named !== undefined) return named.trim();
  for (let at = 0; at < rawHeaders.length; at += 2) {
    const found = isNamed(rawHeaders[at], 'baggage') && IN_BAGGAGE.exec(rawHeaders[at + 1] ?? '');
    if (found) return percentDecode((found[1] ?? '').trim());
  }
  return undefined;
}
