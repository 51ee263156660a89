import { afterComments } from '../groovy/after-comments.js';

export const OPENING = '// Mockwright dump.';

const FIRST_STATEMENT =
  /^(?:(?:'(?:[^'\\\n]|\\.)*'|"[^"\n]*"|[\p{L}\d_$][^\n:{}=]*)=?\s*\{|[\w$]+(?:\.[\w$]+)+\s*=|def \w+\s*=)/u;

/** One that Mockwright wrote, even if it is cut short within its first line. */
export function isDump(text: string): boolean {
  const start = text.trimStart();
  return start.startsWith(OPENING) || (start !== '' && OPENING.startsWith(start));
}

export function isToukConfiguration(text: string): boolean {
  return isDump(text) || FIRST_STATEMENT.test(afterComments(text).slice(0, 2000));
}
