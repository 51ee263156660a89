import type { MatchSettings } from '../../model/match-definition.js';
import { show } from './show.js';

type Normalize = (text: string) => string;

/** Removes from a text what the settings say to ignore. */
export function normalizer({ ignoreCase, ignoreWhitespace, ignoreChars = '' }: MatchSettings): Normalize {
  if (!ignoreCase && !ignoreWhitespace && !ignoreChars) return (text) => text;
  const fold: Normalize = (text) => (ignoreCase ? text.toLowerCase() : text);
  const listed = Array.from(fold(ignoreChars), (char) => `\\u{${char.codePointAt(0)?.toString(16)}}`);
  const ignored = new RegExp(`[${ignoreWhitespace ? '\\s' : ''}${listed.join('')}]+`, 'gu');
  return ignoreWhitespace || ignoreChars ? (text) => fold(text).replace(ignored, '') : fold;
}

export function describeIgnored({ ignoreCase, ignoreWhitespace, ignoreChars }: MatchSettings): string {
  const ignored = [ignoreCase && 'case', ignoreWhitespace && 'white space', ignoreChars && show(ignoreChars)];
  return ignored.some(Boolean) ? ` (ignoring ${ignored.filter(Boolean).join(' and ')})` : '';
}
