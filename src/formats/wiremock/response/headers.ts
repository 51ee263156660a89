import { isToken, withoutControls } from '../../../respond/headers/header-text.js';
import type { Fields } from '../../reading/fields.js';

export type Headers = Record<string, string[]>;

export function headersAt(owner: Fields, key: string): Headers {
  const entries = Object.entries(owner.listMap(key)).filter(([name, values]) => {
    if (!isToken(name)) owner.warn([key, name], 'cannot be the name of a header, and is not sent');
    return isToken(name) && values.length > 0;
  });
  return Object.fromEntries(entries.map(([name, values]) => [name, values.map(withoutControls)]));
}

/** A lone value needs no list. */
export const nativeHeaders = (
  headers: Record<string, string[] | null>,
): Record<string, string | string[] | null> =>
  Object.fromEntries(
    Object.entries(headers).map(([name, values]) => [
      name,
      values?.length === 1 ? (values[0] ?? '') : values,
    ]),
  );

export const contentTypeIn = (headers: Headers): string | undefined =>
  Object.entries(headers).find(([name]) => name.toLowerCase() === 'content-type')?.[1][0];
