import { translatePattern } from './translate-pattern.js';

export const quoteRegex = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/** For where only RE2 may run. @throws SyntaxError */
export function respellForRe2(source: string): string {
  const { re2 } = translatePattern(source, 'mixed');
  if (re2) return re2();
  throw new SyntaxError(
    'the pattern needs backtracking, as for lookaround, a backreference or a possessive quantifier; use a script',
  );
}

/** A pattern of Go's or Python's that means the same in a condition, where `[`, `&&` and `\v` can have Java's meaning. */
export function fromGo(source: string): string {
  const inClass = (token: string): string =>
    token === '\\v' ? '\\x0B' : token === '[' ? '\\[' : token === '&' ? '\\&' : token;
  return source.replace(
    /\\Q[^]*?(?:\\E|$)|\\[^]|(\[\^?)(\]?(?:\[:\^?\w+:\]|\\[^]|[^\]\\])*)/g,
    (all, opening?: string, members?: string) =>
      opening ? opening + (members ?? '').replace(/\[:\^?\w+:\]|\\[^]|\[|(?<=&)&/g, inClass) : inClass(all),
  );
}
