import { compileRegex, type Regex } from '../../match/regex/compile-regex.js';
import { fromGo } from '../../match/regex/respell.js';
import { translatePattern } from '../../match/regex/translate-pattern.js';

const NEEDS_TRANSLATION = /\(\?[a-z]*[dmxU]|\\Q/;

/** Nothing in it means more to a regular expression than it says. */
export const isPlainText = (pattern: string): boolean => !/[\\^$.*+?()[\]{}|]/.test(pattern);

export function regexIfValid(pattern: string): Regex | undefined {
  try {
    return compileRegex(pattern, [], false);
  } catch {
    return undefined;
  }
}

/** Go has no possessive quantifiers, so to it `c++` is no regular expression. */
export const isGoRegex = (pattern: string): boolean =>
  !/[*+?}]\+/.test(pattern.replace(/\\[pPx]\{[^}]*\}|\\.|\[(?:\\.|[^\]\\])*\]/gs, '_')) &&
  regexIfValid(fromGo(pattern)) !== undefined;

/**
 * A pattern of Java's as a condition on the whole text, in which `.` takes line breaks. Undefined if it is none.
 * It stays as written unless a condition would read it otherwise, or `^…$` around it would not do.
 */
export function wholeTextRegex(pattern: string): string | undefined {
  if (regexIfValid(pattern) && !NEEDS_TRANSLATION.test(pattern.replace(/\\[^Q]/gs, '_'))) {
    const [, flags = '', rest = ''] = /^(\(\?[is]+\))?(.*)$/s.exec(pattern) ?? [];
    const dotAll = /(?<!\\)\.[*+{]/.test(rest) ? '(?s)' : '';
    return `${dotAll}${flags}^${rest.includes('|') ? `(?:${rest})` : rest}$`;
  }
  try {
    const { javaScript, re2 } = translatePattern(pattern, 'java', 's');
    const source =
      re2?.() ??
      javaScript
        .replaceAll('<$', '<_')
        .replace(/\\.|\[\^\]/gs, (token) => (token === '[^]' ? '(?s:.)' : token));
    return `^(?:${source})$`;
  } catch {
    return undefined;
  }
}

/** No, also where finding out could take long. */
export const surelyMatches = (regex: Regex, text: string): boolean => !regex.slow && regex.test(text);
