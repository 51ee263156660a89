import type { CharacterSet } from './character-set.js';
import { UNICODE_BLOCKS } from './unicode-blocks.js';

const table = (entries: Record<string, string | CharacterSet>): Map<string, CharacterSet> =>
  new Map(
    Object.entries(entries).map(([name, set]) => [name, typeof set === 'string' ? { members: set } : set]),
  );

const POSIX = table({
  alnum: '0-9A-Za-z',
  alpha: 'A-Za-z',
  ascii: '\\u{0}-\\u{7f}',
  blank: '\\t ',
  cntrl: '\\u{0}-\\u{1f}\\u{7f}',
  digit: '0-9',
  graph: '!-~',
  lower: 'a-z',
  print: ' -~',
  punct: '!-\\/:-@\\[-`\\{-~',
  space: '\\t-\\r ',
  upper: 'A-Z',
  word: '0-9A-Za-z_',
  xdigit: '0-9A-Fa-f',
});

const INVISIBLE = '\\p{Cc}\\p{Cs}\\p{Cn}\\p{Zl}\\p{Zp}';

/** What Java gives for these names after `Is`, and for the POSIX ones under `(?U)`. */
const UNICODE = table({
  alnum: '\\p{Alphabetic}\\p{Nd}',
  alpha: '\\p{Alphabetic}',
  blank: '\\t\\p{Zs}',
  cntrl: '\\p{Cc}',
  control: '\\p{Cc}',
  digit: '\\p{Nd}',
  graph: { not: { members: `${INVISIBLE}\\p{Zs}` } },
  hexdigit: '\\p{Nd}\\p{Hex_Digit}',
  joincontrol: '\\p{Join_Control}',
  letter: '\\p{L}',
  lower: '\\p{Lowercase}',
  noncharactercodepoint: '\\p{Noncharacter_Code_Point}',
  print: { not: { members: INVISIBLE } },
  punct: '\\p{P}',
  space: '\\p{White_Space}',
  titlecase: '\\p{Lt}',
  upper: '\\p{Uppercase}',
  whitespace: '\\p{White_Space}',
  word: '\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}\\p{Join_Control}',
  xdigit: '\\p{Nd}\\p{Hex_Digit}',
});

const JAVA_ONLY = table({
  all: '\\u{0}-\\u{10ffff}',
  L1: '\\u{0}-\\u{ff}',
  LD: '\\p{L}\\p{Nd}',
  javaAlphabetic: '\\p{Alphabetic}',
  javaDefined: '\\p{Assigned}',
  javaDigit: '\\p{Nd}',
  javaIdeographic: '\\p{Ideographic}',
  javaISOControl: '\\p{Cc}',
  javaLetter: '\\p{L}',
  javaLetterOrDigit: '\\p{L}\\p{Nd}',
  javaLowerCase: '\\p{Lowercase}',
  javaMirrored: '\\p{Bidi_Mirrored}',
  javaSpaceChar: '\\p{Z}',
  javaTitleCase: '\\p{Lt}',
  javaUpperCase: '\\p{Uppercase}',
  javaWhitespace:
    '\\t-\\r\\u{1c}-\\u{20}\\u{1680}\\u{2000}-\\u{2006}\\u{2008}-\\u{200a}\\u{2028}\\u{2029}\\u{205f}\\u{3000}',
});

const SPACES = table({
  h: '\\t \\u{a0}\\u{1680}\\u{180e}\\u{2000}-\\u{200a}\\u{202f}\\u{205f}\\u{3000}',
  v: '\\n-\\r\\u{85}\\u{2028}\\u{2029}',
});
const SHORTHANDS: Record<string, string> = { d: 'digit', s: 'space', w: 'word' };

/** The set of `\d`, `\h`, `\s`, `\v` or `\w`. */
export function shorthandSet(letter: string, unicode: boolean): CharacterSet | undefined {
  return SPACES.get(letter) ?? (unicode ? UNICODE : POSIX).get(SHORTHANDS[letter] ?? '');
}

/** The set of `\p{name}` or `[:name:]`, by any name that Java, Go or JavaScript has for it. */
export function namedSet(name: string, unicode: boolean, ignoreCase: boolean): CharacterSet | undefined {
  const set = lookUp(name, unicode);
  if (!ignoreCase || !set || !('members' in set)) return set;
  const members = set.members
    .replace(/^(?:a-z|A-Z)$/, 'A-Za-z')
    .replace(/^\\p\{L[ult]\}$/, '\\p{Lu}\\p{Ll}\\p{Lt}')
    .replace(/^\\p\{(?:Lower|Upper)case(_Letter)?\}$/, '\\p{Cased$1}');
  return { members };
}

function lookUp(name: string, unicode: boolean): CharacterSet | undefined {
  const [, key, value = ''] = /^(\w+)=(.*)$/.exec(name) ?? [];
  if (key !== undefined) {
    if (/^(?:sc|script)$/i.test(key)) return script(value);
    if (/^(?:blk|block)$/i.test(key)) return block(value);
    return property(/^(?:gc|general_category)$/i.test(key) ? value : name);
  }
  const lower = name.toLowerCase();
  const plain =
    JAVA_ONLY.get(name) ?? (POSIX.has(lower) && unicode ? UNICODE.get(lower) : undefined) ?? POSIX.get(lower);
  const found = plain ?? property(name) ?? script(name);
  if (found) return found;
  const rest = name.slice(2);
  if (name.startsWith('In')) return block(rest);
  if (!name.startsWith('Is')) return undefined;
  const known = UNICODE.get(rest.toLowerCase().replaceAll('_', '')) ?? JAVA_ONLY.get(rest);
  return known ?? property(rest) ?? property(capitalised(rest)) ?? script(rest);
}

const capitalised = (name: string): string =>
  name.toLowerCase().replace(/(?<![a-z])[a-z]/g, (letter) => letter.toUpperCase());

const script = (name: string): CharacterSet | undefined =>
  property(`Script=${name}`) ?? property(`Script=${capitalised(name)}`);

function property(name: string): CharacterSet | undefined {
  try {
    return /^[\w=]+$/.test(name) ? { members: new RegExp(`\\p{${name}}`, 'u').source } : undefined;
  } catch {
    return undefined;
  }
}

function block(name: string): CharacterSet | undefined {
  const key = name.toLowerCase().replace(/[^a-z\d]/g, '');
  const [, from, to] = new RegExp(`\\s${key}:(\\w+)-(\\w+)`).exec(UNICODE_BLOCKS) ?? [];
  return from === undefined ? undefined : { members: `\\u{${from}}-\\u{${to}}` };
}
