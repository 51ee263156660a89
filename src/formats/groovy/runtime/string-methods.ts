import { utf8Bytes } from '../../../sandbox/isolate/encodings.js';
import { decodeBase64, needUtf8 } from './bytes.js';
import { invoke, tester } from './iteration.js';
import { javaPattern } from './java-pattern.js';
import { Matcher, matchValue, Pattern } from './matcher.js';
import { NUMBER_KINDS, parseNumber, tryParseNumber } from './numbers.js';
import { bounds, groovyText, type Methods, needInt, needText } from './values.js';

const matcherOf = (text: string, pattern: unknown): Matcher =>
  new Matcher(text, pattern instanceof Pattern ? pattern.source : needText(pattern));

/** Java trims control characters and spaces, and no other white space. */
function trim(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && text.charAt(start) <= ' ') start++;
  while (end > start && text.charAt(end - 1) <= ' ') end--;
  return text.slice(start, end);
}

/** Java's replacement text, where `$1` and `${name}` are groups and a backslash quotes. */
function expand(template: string, match: RegExpMatchArray): string {
  return template.replace(
    /\\([^])|\$(?:(\d+)|\{(\w+)\})?/g,
    (piece, quoted?: string, digits?: string, name?: string) => {
      if (quoted) return quoted;
      if (name && match.groups && name in match.groups) return match.groups[name] ?? '';
      for (let length = digits?.length ?? 0; digits && length > 0; length--) {
        const group = Number(digits.slice(0, length));
        if (group < match.length) return (match[group] ?? '') + digits.slice(length);
      }
      throw new RangeError(`${piece} in the replacement names no group; write \\$ for the sign`);
    },
  );
}

function replace(text: string, matches: RegExpMatchArray[], replacement: unknown): string {
  let result = '';
  let from = 0;
  for (const match of matches) {
    result += text.slice(from, match.index);
    result +=
      typeof replacement === 'string'
        ? expand(replacement, match)
        : groovyText(invoke(replacement, [matchValue(match)]));
    from = (match.index ?? 0) + match[0].length;
  }
  return result + text.slice(from);
}

function split(text: string, pattern: string, limit: number): string[] {
  const pieces: string[] = [];
  let from = 0;
  for (const { 0: separator, index } of text.matchAll(javaPattern(pattern))) {
    if (limit > 0 && pieces.length === limit - 1) break;
    if (index === 0 && separator === '') continue;
    pieces.push(text.slice(from, index));
    from = index + separator.length;
  }
  if (pieces.length === 0) return [text];
  pieces.push(text.slice(from));
  while (limit === 0 && pieces.at(-1) === '') pieces.pop();
  return pieces;
}

function tokenize(text: string, delimiters = ' \t\n\r\f'): string[] {
  let pieces = [text];
  for (const delimiter of delimiters) pieces = pieces.flatMap((piece) => piece.split(delimiter));
  return pieces.filter(Boolean);
}

const found = (match: RegExpMatchArray, closure: unknown): unknown =>
  closure === undefined ? match[0] : invoke(closure, [matchValue(match)]);

export const STRING_METHODS: Methods<string> = {
  size: (self) => self.length,
  length: (self) => self.length,
  isEmpty: (self) => self === '',
  isBlank: (self) => self.trim() === '',
  contains: (self, part) => self.includes(needText(part)),
  startsWith: (self, part) => self.startsWith(needText(part)),
  endsWith: (self, part) => self.endsWith(needText(part)),
  equalsIgnoreCase: (self, other) => other !== null && self.toLowerCase() === needText(other).toLowerCase(),
  indexOf: (self, part, from) => self.indexOf(needText(part), needInt(from ?? 0)),
  lastIndexOf: (self, part) => self.lastIndexOf(needText(part)),
  count(self, part) {
    let count = 0;
    for (let at = 0; at <= self.length; at++) if (self.startsWith(needText(part), at)) count++;
    return count;
  },
  substring: (self, from, to) => self.slice(...bounds(from, to ?? self.length, self.length)),
  take: (self, count) => self.slice(0, Math.max(needInt(count), 0)),
  drop: (self, count) => self.slice(Math.max(needInt(count), 0)),
  concat: (self, other) => self + needText(other),
  trim,
  toUpperCase: (self) => self.toUpperCase(),
  toLowerCase: (self) => self.toLowerCase(),
  capitalize: (self) => self.charAt(0).toUpperCase() + self.slice(1),
  uncapitalize: (self) => self.charAt(0).toLowerCase() + self.slice(1),
  reverse: (self) => Array.from(self).reverse().join(''),
  padLeft: (self, width, padding) => self.padStart(needInt(width), needText(padding ?? ' ')),
  padRight: (self, width, padding) => self.padEnd(needInt(width), needText(padding ?? ' ')),
  stripMargin: (self, margin) =>
    self
      .split(/\r\n?|\n/)
      .map((line) =>
        line.trimStart().startsWith(needText(margin ?? '|')) ? line.trimStart().slice(1) : line,
      )
      .join('\n'),
  stripIndent(self) {
    const lines = self.split(/\r\n?|\n/);
    const indent = Math.min(...lines.map((line) => line.search(/\S/)).filter((width) => width >= 0));
    return lines.map((line) => line.slice(indent)).join('\n');
  },
  readLines: (self) => (self === '' ? [] : self.replace(/(?:\r\n?|\n)$/, '').split(/\r\n?|\n/)),
  toList: (self) => self.split(''),
  tokenize: (self, delimiters) => tokenize(self, delimiters === undefined ? undefined : needText(delimiters)),
  split: (self, pattern, limit) =>
    pattern === undefined ? tokenize(self) : split(self, needText(pattern), needInt(limit ?? 0)),
  replace: (self, part, replacement) => self.replaceAll(needText(part), () => needText(replacement)),
  replaceAll: (self, pattern, replacement) => replace(self, matcherOf(self, pattern).all(), replacement),
  replaceFirst: (self, pattern, replacement) =>
    replace(self, matcherOf(self, pattern).all().slice(0, 1), replacement),
  matches: (self, pattern) => matcherOf(self, pattern).matches(),
  find(self, pattern, closure) {
    if (typeof pattern === 'function') return self.split('').find(tester(pattern));
    const [match] = matcherOf(self, pattern).all();
    return match && found(match, closure);
  },
  findAll: (self, pattern, closure) =>
    typeof pattern === 'function'
      ? self.split('').filter(tester(pattern))
      : matcherOf(self, pattern)
          .all()
          .map((match) => found(match, closure)),
  getBytes(self, charset) {
    needUtf8(charset);
    return utf8Bytes(self);
  },
  decodeBase64,
  toBoolean: (self) => ['true', 'y', '1'].includes(trim(self).toLowerCase()),
  isNumber: (self) => tryParseNumber(trim(self), 'BigDecimal') !== undefined,
  ...Object.fromEntries(
    NUMBER_KINDS.flatMap((kind): [string, (self: string) => unknown][] => [
      [`to${kind}`, (self) => parseNumber(trim(self), kind)],
      [`is${kind}`, (self) => tryParseNumber(trim(self), kind) !== undefined],
    ]),
  ),
};
