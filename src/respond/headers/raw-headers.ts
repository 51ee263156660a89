import { headerMap } from '../../http/multi-map.js';
import { type HeaderLines, rawOf } from './header-lines.js';

const HOP_BY_HOP = [
  'connection',
  'keep-alive',
  'proxy-authenticate',
  'proxy-authorization',
  'proxy-connection',
  'te',
  'trailer',
  'transfer-encoding',
  'upgrade',
];

export function withoutHeaders(raw: readonly string[], lowerCaseNames: readonly string[]): string[] {
  const kept: string[] = [];
  for (let at = 0; at < raw.length; at += 2) {
    const name = raw[at] ?? '';
    if (!lowerCaseNames.includes(name.toLowerCase())) kept.push(name, raw[at + 1] ?? '');
  }
  return kept;
}

/** Each header of `lines` replaces every line of that name. */
export function withHeaders(raw: readonly string[], lines: HeaderLines): string[] {
  return [
    ...withoutHeaders(
      raw,
      lines.map(({ key }) => key),
    ),
    ...rawOf(lines),
  ];
}

/** The items of a comma-separated header, in lower case. */
export function headerItems(raw: readonly string[], lowerCaseName: string): string[] {
  const values = headerMap(raw).get(lowerCaseName) ?? [];
  return values.flatMap((value) => value.split(',').map((item) => item.trim().toLowerCase())).filter(Boolean);
}

/** Without the headers that speak only of one connection (RFC 9110, 7.6.1). */
export function endToEndHeaders(raw: readonly string[], alsoWithout: readonly string[] = []): string[] {
  return withoutHeaders(raw, [...HOP_BY_HOP, ...headerItems(raw, 'connection'), ...alsoWithout]);
}

/** Adds to the Vary header, and keeps what it already names. */
export function varyingBy(raw: readonly string[], name: string): string[] {
  return headerItems(raw, 'vary').includes(name.toLowerCase()) ? [...raw] : ['vary', name, ...raw];
}
