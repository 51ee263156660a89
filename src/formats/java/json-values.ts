import { visit } from 'jsonc-parser';
import { Decimal } from '../groovy/runtime/decimal.js';
import {
  Bean,
  double,
  entriesOf,
  isNull,
  isNumber,
  JavaNumber,
  OneOrMore,
  SpecialList,
  textOf,
  wholeNumber,
} from './values.js';

/** WireMock has two JSON libraries, which differ in what they accept and in how their values print. */
interface Library {
  list(): unknown[];
  fraction(digits: string): JavaNumber;
  /** Finds what it allows beyond JSON. */
  readonly leniency: RegExp;
}

/** A list from `jsonPath`, which prints as JSON. */
export class JsonList extends SpecialList {
  override toString(): string {
    return compactJson(this).replaceAll('/', '\\/');
  }
}

/** An object from `jsonPath`, which prints as indented JSON. */
export class JsonMap extends Map<string, unknown> {
  override toString(): string {
    return prettyJson(this);
  }
}

const QUOTED = `"(?:[^"\\\\]|\\\\.)*"|'(?:[^'\\\\]|\\\\.)*'`;
/** Longer fractions are kept as they are written. */
const MOST_DOUBLE_CHARACTERS = 18;

export const JACKSON: Library = {
  list: () => [],
  fraction: (digits) => new JavaNumber(String(Decimal.parse(digits) ?? digits)),
  leniency: new RegExp(QUOTED, 'gs'),
};

export const JSON_SMART: Library = {
  list: () => new JsonList(),
  fraction: (digits) =>
    digits.length > MOST_DOUBLE_CHARACTERS ? new JavaNumber(digits) : double(Number(digits)),
  leniency: new RegExp(`${QUOTED}|^\\s*[^\\s{["'].*|[^\\s{}[\\]:,"'][^{}[\\]:,]*`, 'gs'),
};

/** Keeps the order of keys, and the kind of each number. Undefined: the text is not JSON. */
export function readJson(text: string, library: Library): unknown {
  const strict = readStrictly(text, library);
  return strict === undefined ? readStrictly(text.replace(library.leniency, strictToken), library) : strict;
}

function strictToken(token: string): string {
  if (/^(-?\d+(\.\d+)?(e[+-]?\d+)?|true|false|null)\s*$/i.test(token)) return token;
  if (!/^["']/.test(token)) return JSON.stringify(token.trim());
  const inner = token.slice(1, -1).replace(/\\.|["\p{Cc}]/gsu, (found) => {
    if (found.length === 1) return JSON.stringify(found).slice(1, -1);
    return found === "\\'" ? "'" : found;
  });
  return `"${inner}"`;
}

function readStrictly(text: string, library: Library): unknown {
  const root: unknown[] = [];
  const open: (unknown[] | Map<string, unknown>)[] = [root];
  let key = '';
  let isSound = true;
  const add = (value: unknown): void => {
    const parent = open.at(-1);
    if (Array.isArray(parent)) parent.push(value);
    else parent?.set(key, value);
  };
  const begin = (container: (typeof open)[number]): void => {
    add(container);
    open.push(container);
  };
  const numberOf = (digits: string): unknown =>
    /[.e]/i.test(digits) ? library.fraction(digits) : wholeNumber(digits);
  visit(
    text,
    {
      onObjectBegin: () => begin(new Map()),
      onArrayBegin: () => begin(library.list()),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty: (name) => void (key = name),
      onLiteralValue: (value, at, length) =>
        add(typeof value === 'number' ? numberOf(text.slice(at, at + length)) : value),
      onError: () => (isSound = false),
    },
    { allowTrailingComma: library === JSON_SMART },
  );
  return isSound ? root[0] : undefined;
}

const isObject = (value: unknown): boolean => value instanceof Map || value instanceof Bean;

const scalarJson = (value: unknown): string =>
  isNull(value) || isNumber(value) || typeof value === 'boolean'
    ? textOf(value)
    : JSON.stringify(textOf(value));

export function compactJson(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(compactJson).join(',')}]`;
  if (!isObject(value)) return scalarJson(value);
  return `{${entriesOf(value)
    .map(([key, item]) => `${JSON.stringify(key)}:${compactJson(item)}`)
    .join(',')}}`;
}

/** As Jackson lays it out. It leaves out the nulls of a map, but not those of a document that it only formats. */
export function prettyJson(value: unknown, keepsNulls = false, margin = ''): string {
  if (value instanceof OneOrMore && value.length === 1) return prettyJson(value[0], keepsNulls, margin);
  if (Array.isArray(value))
    return value.length === 0
      ? '[ ]'
      : `[ ${value.map((item) => prettyJson(item, keepsNulls, margin)).join(', ')} ]`;
  if (!isObject(value)) return scalarJson(value);
  const inner = `${margin}  `;
  const members = entriesOf(value)
    .filter(([, item]) => keepsNulls || !isNull(item))
    .map(([key, item]) => `${inner}${JSON.stringify(key)} : ${prettyJson(item, keepsNulls, inner)}`);
  return members.length === 0 ? '{ }' : `{\n${members.join(',\n')}\n${margin}}`;
}
