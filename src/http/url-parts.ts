// This file also runs inside the isolate, which has no URL or URLSearchParams.
import { append, type MultiMap } from './multi-map.js';

/** Decodes `%` escapes, and leaves one that is malformed as it was sent. */
export function percentDecode(text: string): string {
  if (!text.includes('%')) return text;
  return text.replace(/(?:%[0-9a-f]{2})+/gi, (run) => {
    try {
      return decodeURIComponent(run);
    } catch {
      return run.replace(/%[0-7][0-9a-f]/gi, decodeURIComponent);
    }
  });
}

/** The undecoded path of a request target, also when a proxy client sends a whole URL. */
export function rawPathOf(url: string): string {
  const queryAt = url.indexOf('?');
  const path = queryAt < 0 ? url : url.slice(0, queryAt);
  return path.startsWith('/') ? path : path.replace(/^[a-z][a-z0-9+.-]*:\/\/[^/]*\/?/i, '/');
}

export function rawQueryOf(url: string): string {
  const queryAt = url.indexOf('?');
  return queryAt < 0 ? '' : url.slice(queryAt + 1);
}

/** The non-empty segments of a path, each decoded. */
export function segmentsOf(rawPath: string): string[] {
  const segments: string[] = [];
  for (const segment of rawPath.split('/')) if (segment) segments.push(percentDecode(segment));
  return segments;
}

/** A query string or a form body. `flag` without a value is `''`. */
export function parseUrlEncoded(text: string, decode = percentDecode): MultiMap {
  const fields: MultiMap = new Map();
  for (const pair of text.replaceAll('+', ' ').split('&')) {
    if (!pair) continue;
    const equalsAt = pair.indexOf('=');
    if (equalsAt < 0) append(fields, decode(pair), '');
    else append(fields, decode(pair.slice(0, equalsAt)), decode(pair.slice(equalsAt + 1)));
  }
  return fields;
}

export function parseCookies(headerValues: readonly string[]): MultiMap {
  const cookies: MultiMap = new Map();
  for (const pair of headerValues.join(';').split(';')) {
    const equalsAt = pair.indexOf('=');
    if (equalsAt < 1) continue;
    const value = pair.slice(equalsAt + 1).trim();
    append(cookies, pair.slice(0, equalsAt).trim(), percentDecode(value.replace(/^"(.*)"$/, '$1')));
  }
  return cookies;
}
