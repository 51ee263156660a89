import { isFastPathOn } from '../../base/fast-paths.js';
import { rememberRecent } from '../../base/remember-recent.js';

/** Characters that one step of a pattern may take. `members` is the inside of a JavaScript class. */
export type CharacterSet =
  | { readonly members: string }
  | { readonly not: CharacterSet }
  | { readonly anyOf: readonly CharacterSet[] }
  | { readonly allOf: readonly CharacterSet[] };

const LAST_CODE_POINT = 0x10ffff;
const LAST_WITH_CASE = 0x1ffff;

export function escapeCode(code: number): string {
  const character = String.fromCodePoint(code);
  return /\w/.test(character) ? character : `\\u{${code.toString(16)}}`;
}

export function union(sets: readonly CharacterSet[]): CharacterSet {
  if (sets.length === 1) return sets[0] as CharacterSet;
  const plain = sets.filter((set) => 'members' in set);
  return plain.length === sets.length
    ? { members: plain.map((set) => set.members).join('') }
    : { anyOf: sets };
}

let charactersWithCase: string | undefined;

/** Adds the other cases of each letter, since JavaScript cannot ignore case in only a part of a pattern. */
export function inAnyCase(members: string, unicode: boolean): string {
  if (/^\w$/.test(members)) return members.toLowerCase() + members.toUpperCase();
  const letters =
    unicode && /\\u\{(?:[89a-f]\w|\w{3})/.test(members)
      ? (charactersWithCase ??= charactersUpTo(LAST_WITH_CASE).replace(/\P{Changes_When_Casemapped}/gu, ''))
      : 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
  const found = letters.match(new RegExp(`[${members}]`, unicode ? 'giu' : 'gu')) ?? [];
  const cases = unicode ? found : found.flatMap((letter) => [letter.toLowerCase(), letter.toUpperCase()]);
  return members + cases.map((letter) => escapeCode(letter.codePointAt(0) ?? 0)).join('');
}

/** For the `u` flag. Lookaheads stand in for the set operations of the `v` flag. */
export function setForJavaScript(set: CharacterSet): string {
  if ('members' in set) return /^\w$/.test(set.members) ? set.members : `[${set.members}]`;
  if ('not' in set)
    return 'members' in set.not ? `[^${set.not.members}]` : `(?:(?!${setForJavaScript(set.not)})[^])`;
  if ('anyOf' in set) return `(?:(?=${set.anyOf.map(setForJavaScript).join('|')})[^])`;
  return `(?:${set.allOf.map((each) => `(?=${setForJavaScript(each)})`).join('')}[^])`;
}

/** RE2 has no set operations and few properties, so such a set is written out as ranges. */
export function setForRe2(set: CharacterSet): string {
  const source = setForJavaScript(set);
  const isShared = !/^\(|^\[\^?\]$|\\s|\\p\{(?!(?:[LMNPSZ][a-z]?|C[cfo])\})/.test(source);
  const rangesOf = isFastPathOn('known-ranges') ? knownRanges : asRanges;
  return (isShared ? source : rangesOf(source)).replaceAll('\\u{', '\\x{');
}

/** A set such as a Unicode script takes a pass over every character. */
const knownRanges = rememberRecent(asRanges);

function asRanges(source: string): string {
  // A set that names only Latin-1 characters treats all later ones alike.
  const last = /\\[ps]|\\u\{\w{3}/.test(source) ? LAST_CODE_POINT : 0x100;
  const ranges: [number, number][] = [];
  for (const [run] of charactersUpTo(last).matchAll(new RegExp(`${source}{1,4096}`, 'gu'))) {
    const [from, to] = [run.codePointAt(0) ?? 0, Array.from(run.slice(-2)).at(-1)?.codePointAt(0) ?? 0];
    const end = to === last ? LAST_CODE_POINT : to;
    const previous = ranges.at(-1);
    if (previous?.[1] === from - 1) previous[1] = end;
    else ranges.push([from, end]);
  }
  const members = ranges.map((range) => range.map(escapeCode).join('-')).join('');
  return members ? `[${members}]` : '[^\\u{0}-\\u{10ffff}]';
}

/** Without the surrogates, which would pair up. */
function charactersUpTo(last: number): string {
  const pieces: string[] = [];
  for (let start = 0; start <= last; start += 0x800) {
    if (start === 0xd800) continue;
    const codes: number[] = [];
    for (let code = start; code < start + 0x800 && code <= last; code++) codes.push(code);
    pieces.push(String.fromCodePoint(...codes));
  }
  return pieces.join('');
}
