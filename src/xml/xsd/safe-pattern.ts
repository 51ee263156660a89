import { ANY_CHARACTER, compilePattern, type PatternNode } from '../schema/pattern.js';

type Range = readonly [first: number, last: number];

/** libxml2 tries each range of a class on each character, so a class keeps no more than this many rare ones. */
const MOST_RARE_RANGES = 16;
/** Latin, Greek and Cyrillic end here. */
const END_OF_COMMON = 0x530;
const LONG_LOOP = 8;
const LARGE_RANGE = 80;
const NOTHING = '^\\t\\n\\r -\u{10FFFF}';
const SPECIAL = /[\t\n\r\\|.?*+(){}\-[\]^]/;
const SPECIAL_IN_CLASS = /[\t\n\r\-[\\\]^]/;
const CONTROLS: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/**
 * libxml2 has old and faulty tables of Unicode, and misreads negation and subtraction. This gives a function
 * that rewrites a pattern with plain ranges only. The result may leave out rare characters, so a refusal by it
 * needs a review. It still takes the `spelled` texts, since libxml2 holds the schema's own values to the pattern.
 */
export function safePattern(spelled: ReadonlySet<string>): (source: string) => string {
  const codes = new Set(Array.from([...spelled].join(''), (character) => character.codePointAt(0) ?? 0));
  const classes = new Map<string, string>();
  const write = (node: PatternNode): string => {
    if (node.kind === 'branches') {
      const branches = node.branches.map((each) => each.map(write).join(''));
      // Without an empty group at each end, a loop in one branch leads libxml2 into the next.
      const isLooping = branches.length > 1 && branches.some((each) => /[*+}]/.test(each));
      return isLooping ? `(()${branches.join('()|()')}())` : `(${branches.join('|')})`;
    }
    if (node.kind === 'repeat') return repeated(write(node.node), node.min, node.max);
    if (node.literal) return escaped(node.literal, SPECIAL);
    if (node.source === ANY_CHARACTER) return '.';
    const written = classes.get(node.source) ?? classOf(rangesOf(node.source, codes));
    classes.set(node.source, written);
    return written;
  };
  return (source) => {
    const pattern = compilePattern(source);
    if (!pattern) return source;
    if (!mayBacktrackLong(pattern.tree, false)) return write(pattern.tree);
    // libxml2 would take exponential time to refuse text, so it refuses at once and leaves the work to the review.
    const literals = [...spelled]
      .filter((text) => pattern.matches(text))
      .map((text) => Array.from(text, (character) => escaped(character, SPECIAL)).join(''));
    return [`[${NOTHING}]`, ...literals].map((each) => `(${each})`).join('|');
  };
}

/** Whether a long loop holds a part of varying length, with no literal to tell its turns apart: `(\w+ ?)*`. */
function mayBacktrackLong(node: PatternNode, isInLoop: boolean): boolean {
  if (node.kind === 'character') return false;
  if (node.kind === 'repeat') {
    const varies = node.max > 1 && node.max > node.min;
    return (isInLoop && varies) || mayBacktrackLong(node.node, isInLoop || node.max > LONG_LOOP);
  }
  return node.branches.some((branch) => {
    const isSeparated = branch.some((each) => each.kind === 'character' && each.literal);
    return branch.some((each) => mayBacktrackLong(each, isInLoop && !isSeparated));
  });
}

/**
 * libxml2's count may loop back to where another branch starts, so that `a{2}|ab` takes `aab`. A turn that is
 * written out before the count keeps the two apart.
 */
function repeated(atom: string, min: number, max: number): string {
  if (max === 0) return '';
  if (max === 1) return min === 0 ? `${atom}?` : atom;
  const isEndless = max >= 2 ** 30;
  if (isEndless && min === 0) return `${atom}*`;
  if (min === 0) return `(${repeated(atom, 1, max)})?`;
  if (max === 2 || (isEndless && min === 1)) return atom + repeated(atom, min - 1, max - 1);
  return `${atom}${atom}{${min - 1},${isEndless ? '' : max - 1}}`;
}

let basicPlane: string | undefined;

function rangesOf(source: string, spelled: ReadonlySet<number>): Range[] {
  // At the index of its code. What XML forbids becomes a space, which is then left out again.
  basicPlane ??= Array.from({ length: 0xfffe }, (_, code) =>
    code >= 0xd800 && code < 0xe000 ? ' ' : String.fromCharCode(code),
  ).join('');
  const runs = Array.from(basicPlane.matchAll(new RegExp(`${source}+`, 'gv')), ({ 0: run, index }): Range => [
    index,
    index + run.length - 1,
  ]);
  const allowed: Range[] = [
    [9, 10],
    [13, 13],
    [0x20, 0xd7ff],
    [0xe000, 0xfffd],
  ];
  const ranges = runs.flatMap(([first, last]) =>
    allowed
      .map(([from, to]): Range => [Math.max(first, from), Math.min(last, to)])
      .filter(([from, to]) => from <= to),
  );
  const isCommon = ([first, last]: Range): boolean => first < END_OF_COMMON || last - first >= LARGE_RANGE;
  const kept =
    ranges.filter((range) => !isCommon(range)).length > MOST_RARE_RANGES ? ranges.filter(isCommon) : ranges;
  const member = new RegExp(source, 'v');
  for (const code of spelled) {
    const isKept = kept.some(([first, last]) => code >= first && code <= last);
    if (!isKept && member.test(String.fromCodePoint(code))) kept.push([code, code]);
  }
  return kept;
}

function classOf(ranges: readonly Range[]): string {
  const members = ranges.map(([from, to]) => {
    // libxml2 misreads an escape at the end of a range, so such characters are listed singly.
    let singles = '';
    let [first, last] = [from, to];
    const isSpecial = (code: number): boolean => SPECIAL_IN_CLASS.test(String.fromCodePoint(code));
    while (first <= last && isSpecial(first))
      singles += escaped(String.fromCodePoint(first++), SPECIAL_IN_CLASS);
    while (first <= last && isSpecial(last))
      singles += escaped(String.fromCodePoint(last--), SPECIAL_IN_CLASS);
    if (first > last) return singles;
    return singles + String.fromCodePoint(...(first === last ? [first] : [first, 0x2d, last]));
  });
  return `[${members.join('') || NOTHING}]`;
}

function escaped(character: string, special: RegExp): string {
  return special.test(character) ? (CONTROLS[character] ?? `\\${character}`) : character;
}
