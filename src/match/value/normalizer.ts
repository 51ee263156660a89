import type { MatchSettings } from '../../model/match-definition.js';
import { show } from './show.js';

type Normalize = (text: string) => string;

const LARGE = 4096;
const recent = new Map<string, { text: string; normal: string }>();

/** Removes from a text what the settings say to ignore. */
export function normalizer({ ignoreCase, ignoreWhitespace, ignoreChars = '' }: MatchSettings): Normalize {
  if (!ignoreCase && !ignoreWhitespace && !ignoreChars) return (text) => text;
  const fold: Normalize = (text) => (ignoreCase ? text.toLowerCase() : text);
  const listed = Array.from(fold(ignoreChars), (char) => `\\u{${char.codePointAt(0)?.toString(16)}}`);
  const ignored = new RegExp(`[${ignoreWhitespace ? '\\s' : ''}${listed.join('')}]+`, 'gu');
  const normalize: Normalize =
    ignoreWhitespace || ignoreChars ? (text) => fold(text).replace(ignored, '') : fold;
  const key = `${ignoreCase}${ignored.source}`;
  return (text) => (text.length < LARGE ? normalize(text) : remembered(key, text, normalize));
}

/** Many mocks may look at one large body in turn; only the first pays for it. */
function remembered(key: string, text: string, normalize: Normalize): string {
  const last = recent.get(key);
  if (last?.text === text) return last.normal;
  if (recent.size === 0) queueMicrotask(() => recent.clear());
  const normal = normalize(text);
  recent.set(key, { text, normal });
  return normal;
}

export function describeIgnored({ ignoreCase, ignoreWhitespace, ignoreChars }: MatchSettings): string {
  const ignored = [ignoreCase && 'case', ignoreWhitespace && 'white space', ignoreChars && show(ignoreChars)];
  return ignored.some(Boolean) ? ` (ignoring ${ignored.filter(Boolean).join(' and ')})` : '';
}
