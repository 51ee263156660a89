/* oxlint-disable no-control-regex -- these are the characters that would split or break a header */
import { readableHeader } from '../../http/multi-map.js';

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
const CONTROL = /[\0-\x08\n-\x1f\x7f]/;
const CONTROL_RUNS = /[\0-\x08\n-\x1f\x7f]+/g;
const BEYOND_LATIN1 = /[^\0-\xff]/;

export const isToken = (text: string): boolean => TOKEN.test(text);

export function checkedHeaderName(name: string): string {
  if (isToken(name)) return name;
  throw new Error(`${JSON.stringify(name)} cannot be a header name; use letters, digits and hyphens`);
}

/** The value as Node wants it, one character a byte: Latin-1 where that can hold it, and otherwise UTF-8. */
export function checkedHeaderValue(name: string, value: string): string {
  if (CONTROL.test(value)) {
    throw new Error(`the value of ${name} holds a line break or another control character; remove it`);
  }
  return BEYOND_LATIN1.test(value) ? Buffer.from(value).toString('latin1') : value;
}

/** For text that a client chose, which must neither split a header nor fail the call. */
export const withoutControls = (text: string): string => text.replace(CONTROL_RUNS, ' ');

/** A header that repeats a request's UTF-8 value repeats its bytes, though Latin-1 could hold it. */
export function echoedAsSent(headers: string[], requestHeaders: readonly string[]): string[] {
  let echoed = headers;
  for (const sent of requestHeaders) {
    const read = readableHeader(sent);
    if (read !== sent) echoed = echoed.map((text) => text.replaceAll(read, () => sent));
  }
  return echoed;
}
