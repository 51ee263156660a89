import { compileRegex, type Regex } from '../../match/regex/compile-regex.js';

/** Nothing in it means more to a regular expression than it says. */
export const isPlainText = (pattern: string): boolean => !/[\\^$.*+?()[\]{}|]/.test(pattern);

export function regexIfValid(pattern: string): Regex | undefined {
  try {
    return compileRegex(pattern, [], false);
  } catch {
    return undefined;
  }
}

/** No, also where finding out could take long. */
export const surelyMatches = (regex: Regex, text: string): boolean => !regex.slow && regex.test(text);
