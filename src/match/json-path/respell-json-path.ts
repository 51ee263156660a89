import { compareNumbers, type Decimal, parseDecimal } from '../value/compare-numbers.js';

export type FilterTest = (value: unknown) => boolean;
export type CompileRegexTest = (source: string) => (text: string) => boolean;

const STRING = `'(?:[^'\\\\]|\\\\.)*'|"(?:[^"\\\\]|\\\\.)*"`;
const NUMBER = '-?\\d+(?:\\.\\d+)?(?:[eE][+-]?\\d+)?';
const LITERAL = `${STRING}|${NUMBER}|true|false|null`;
const LIST = `\\[(?:${STRING}|[^[\\]'"])*\\]`;
const NAME = '[\\p{L}\\p{N}_-]+';
const BRACKETS = `\\[(?:${STRING}|${LIST}|[^[\\]'"])*\\]`;
const PATH = `[@$](?:\\.\\.?(?:${NAME}|\\*)|${BRACKETS})*?`;
const OF_ONE_VALUE = new RegExp(`^.(?:\\.${NAME}|\\[(?:${STRING}|-?\\d+)\\])*$`, 'u');
const LITERAL_IN_PATH = new RegExp(`(${LITERAL})\\s+(n?)in\\s+(${PATH})(?=[\\s)&|\\]])|${STRING}`, 'giu');
const COMPARISON = new RegExp(
  `${STRING}|(?<path>${PATH})(?<counted>\\.(?:length|size)\\(\\))?(?:` +
    `\\s*=~\\s*/(?<source>(?:[^/\\\\]|\\\\.)*)/(?<flags>[ims]*)|` +
    `\\s*(?<sign>[=!]==?|[<>]=?)\\s*(?<number>${NUMBER})|` +
    `\\s+(?<word>in|nin|subsetof|anyof|noneof|contains|size|empty)\\s*(?<operand>${LIST}|${LITERAL}))`,
  'giu',
);
const SPELLING = new RegExp(`${STRING}|(?<!\\.)\\.\\[|\\(@\\.length ?- ?(\\d+)\\)|[=!]==`, 'g');

const SIGNS: Record<string, (order: number) => boolean> = {
  '==': (order) => order === 0,
  '!=': (order) => order !== 0,
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
};

/** The number that a value stands for. A symbol holds digits that a plain number would change. */
export function decimalOf(value: unknown): Decimal | undefined {
  if (typeof value === 'symbol') return parseDecimal(value.description ?? '');
  return typeof value === 'number' ? parseDecimal(String(value)) : undefined;
}

export const sizeOf = (value: unknown): number | undefined =>
  typeof value === 'string' || Array.isArray(value)
    ? value.length
    : typeof value === 'object' && value
      ? Object.keys(value).length
      : undefined;

/**
 * Rewrites Jayway's spellings as RFC 9535. Each comparison that the RFC lacks, or would make inexactly,
 * becomes a call of `passes(value, n)`, which stands for `tests[n]`; for a path with many results, of `list_passes`.
 */
export function respellJsonPath(
  expression: string,
  compileRegex: CompileRegexTest,
): { query: string; tests: FilterTest[] } {
  const tests: FilterTest[] = [];
  const rooted = expression.startsWith('$')
    ? expression
    : `$${/^[.[]/.test(expression) ? '' : '.'}${expression}`;
  const withTests = (text: string): string =>
    text.replace(COMPARISON, (all, ...rest: unknown[]) => {
      const groups = rest.at(-1) as Record<string, string | undefined>;
      const { path, counted } = groups;
      if (path === undefined) return all;
      const test = filterTest(groups, compileRegex);
      const at = tests.push(counted ? (value) => test(sizeOf(value)) : test) - 1;
      return OF_ONE_VALUE.test(path) ? `passes(${path}, ${at})` : `list_passes(${withTests(path)}, ${at})`;
    });
  const turned = rooted.replace(LITERAL_IN_PATH, (all, literal?: string, not?: string, path?: string) =>
    literal === undefined ? all : `${path} ${not ? 'noneof' : 'anyof'} [${literal}]`,
  );
  const query = withTests(turned).replace(SPELLING, (all, fromEnd?: string) => {
    if (fromEnd) return `-${fromEnd}`;
    return all === '.[' ? '[' : all.replace(/^([=!]=)=$/, '$1');
  });
  return { query, tests };
}

function filterTest(groups: Record<string, string | undefined>, compileRegex: CompileRegexTest): FilterTest {
  const { source, flags, sign = '', number, word = '', operand = '' } = groups;
  if (source !== undefined) {
    const test = compileRegex(`${flags ? `(?${flags})` : ''}^(?:${source})$`);
    return (value) => typeof value !== 'object' && value !== undefined && test(textOf(value));
  }
  if (number !== undefined) return numberTest(sign.slice(0, 2), number);
  const literals = operand.match(new RegExp(LITERAL, 'g')) ?? [];
  const equalsOne = literals.map(equalsLiteral);
  const listed: FilterTest = (value) => equalsOne.some((equals) => equals(value));
  const words: Record<string, FilterTest> = {
    in: listed,
    nin: (value) => !listed(value),
    subsetof: (value) => Array.isArray(value) && value.every(listed),
    anyof: (value) => Array.isArray(value) && value.some(listed),
    noneof: (value) => Array.isArray(value) && !value.some(listed),
    contains: (value) =>
      Array.isArray(value)
        ? value.some(listed)
        : typeof value === 'string' && value.includes(unquote(operand)),
    size: (value) => listed(sizeOf(value)),
    empty: (value) => sizeOf(value) !== undefined && listed(sizeOf(value) === 0),
  };
  return words[word.toLowerCase()] as FilterTest;
}

function numberTest(sign: string, digits: string): FilterTest {
  const bound = parseDecimal(digits) as Decimal;
  return (value) => {
    const actual = decimalOf(value);
    return SIGNS[sign]?.(actual ? compareNumbers(actual, bound) : NaN) ?? false;
  };
}

function equalsLiteral(literal: string): FilterTest {
  if (/^[\d-]/.test(literal)) return numberTest('==', literal);
  const wanted: unknown = /^['"]/.test(literal) ? unquote(literal) : JSON.parse(literal);
  return (value) => value === wanted;
}

const textOf = (value: unknown): string =>
  typeof value === 'symbol' ? (value.description ?? '') : String(value);

const unquote = (literal: string): string =>
  /^['"]/.test(literal)
    ? (JSON.parse(
        `"${literal.slice(1, -1).replace(/\\.|"/g, (all) => (all === "\\'" ? "'" : all === '"' ? '\\"' : all))}"`,
      ) as string)
    : literal;
