import type * as Re2 from 're2js';
import { fromGo } from '../../match/regex/respell.js';
import { lazyModule } from '../../base/lazy-module.js';
import type { TextOperators } from '../../model/match-definition.js';
import { isPlainText } from '../reading/foreign-regex.js';

const re2 = lazyModule<typeof Re2>('re2js');

/** Undefined for text that Go would not take as a regular expression. */
export function goRegex(source: string): Re2.RE2JS | undefined {
  try {
    return re2().RE2JS.compile(source);
  } catch {
    return undefined;
  }
}

/** mmock takes a value that is equal, or fits as a glob, or holds the pattern as a regular expression. */
export function valuePattern(pattern: string): string | TextOperators {
  if (pattern === '' || pattern === '*') return '*';
  if (isPlainText(pattern)) return { contains: pattern };
  const regex = goRegex(pattern);
  if (!regex) return pattern;
  return !pattern.includes('*') && regex.test(pattern)
    ? { regex: fromGo(pattern) }
    : { oneOf: [pattern, { regex: fromGo(pattern) }] };
}
