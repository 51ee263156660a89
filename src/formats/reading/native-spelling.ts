import { isRecord } from '../../json/json.js';
import type { TextMatch } from '../../model/match-definition.js';
import type { HeadersDefinition } from '../../model/response-definition.js';

/** A condition that this very text passes. */
export const exactly = (text: string): TextMatch => (text.includes('*') ? { equals: text } : text);

/** Text as a template that gives it back unchanged. `beforePlaceholder`: a `{{` of ours comes next. */
export const templateText = (text: string, beforePlaceholder = false): string =>
  text.replace(beforePlaceholder ? /\{{2,}|\{$/g : /\{{2,}/g, "{{ '$&' }}");

/** Adds a Content-Type unless the headers have one, in any case. */
export function withContentType(
  headers: HeadersDefinition,
  type: string | null | undefined,
): HeadersDefinition {
  const hasOne = Object.keys(headers).some((name) => name.toLowerCase() === 'content-type');
  return hasOne || type === undefined ? headers : { ...headers, 'Content-Type': type };
}

/** Leaves out the fields that are undefined or an empty list or map, so that a converted file stays short. */
export function withoutEmpty<T extends object>(fields: T): T {
  const isEmpty = (value: unknown): boolean =>
    value === undefined || ((Array.isArray(value) || isRecord(value)) && Object.keys(value).length === 0);
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => !isEmpty(value))) as T;
}
