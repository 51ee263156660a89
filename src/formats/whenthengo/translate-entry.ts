import type { PathMatch, TextMatch } from '../../model/match-definition.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import { goResponse } from '../go/go-response.js';
import type { EntryFormat } from '../reading/read-entries.js';
import type { Fields } from '../reading/fields.js';

const IGNORED_IN_HEADERS = ' ,;';

export const entryFormat: EntryFormat = { translate, unknownKeys: 'warn' };

function translate(entry: Fields): MockDefinition | undefined {
  if (entry.keys.length === 0) return entry.warn([], 'is empty, and was passed over; remove it');
  const [when, then] = [entry.object('when'), entry.object('then')];
  const method = when.text('method')?.trim() || when.fail('method', 'is missing; add one, such as get');
  const url = when.text('url') || when.fail('url', 'is missing; add the path to answer');
  const status = then.int('status') || then.fail('status', 'is missing; add one, such as 200');
  if (url?.includes('?'))
    when.warn('url', 'is compared with the path alone, so its query never matches; remove that');
  const headers = Object.entries(then.listMap('headers')).filter(([, values]) => values.length > 0);
  return {
    method,
    match: {
      path: pathMatch(url ?? ''),
      headers: headersMatch(when.listMap('headers')),
      text: { equals: when.text('body') ?? '', ignoreCase: true, ignoreWhitespace: true },
    },
    delay: Math.max(0, then.int('delay') ?? 0) || undefined,
    statusCode: status,
    ...goResponse(
      Object.fromEntries(
        headers.map(([name, values]) => [name.trim(), values.length > 1 ? values : values.join()]),
      ),
      then.text('body'),
    ),
  };
}

function pathMatch(url: string): PathMatch {
  const path = `/${url.trim().replace(/^\/+/, '')}`.replace(/(?<=[^/])\/+$/, '');
  if (path === '/') return path;
  const oneOf = [path, `${path}/`].map((form) => (/[*:]/.test(form) ? { equals: form } : form));
  return { oneOf, ignoreCase: true };
}

function headersMatch(headers: Record<string, string[]>): Record<string, TextMatch> | undefined {
  const conditions = Object.entries(headers).flatMap(([name, listed]): [string, TextMatch][] => {
    const values = [...new Set(listed)].filter((value) => /[^ ,;]/.test(value));
    if (values.length === 0) return [];
    const wanted =
      values.length === 1 ? { equals: values.join() } : { allOf: values.map((value) => ({ equals: value })) };
    // A body that is sent in chunks has no length to compare.
    const optional = /^content-length$/i.test(name) || undefined;
    return [
      [name.replaceAll(' ', ''), { ...wanted, optional, ignoreCase: true, ignoreChars: IGNORED_IN_HEADERS }],
    ];
  });
  return conditions.length > 0 ? Object.fromEntries(conditions) : undefined;
}
