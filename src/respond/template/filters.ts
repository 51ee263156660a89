import type * as Re2 from 're2js';
import { respellForRe2 } from '../../match/regex/respell.js';
import { isRecord, numberFromDigits, stringifyJson } from '../../json/json.js';
import { lazyModule } from '../../base/lazy-module.js';
import { percentDecode } from '../../http/url-parts.js';
import { compileDatePattern } from './date-pattern.js';
import { compileDateShift, readDate } from './dates.js';
import type { Argument, Filter } from './parse-template.js';
import { JSON_NUMBER, toText, unknownName, type Value } from './value.js';

const re2 = lazyModule<typeof Re2>('re2js');

export type Transform = (value: Value) => Value;

interface FilterKind {
  /** How it is written. Arguments after a `?` are optional. */
  readonly usage: string;
  readonly build: (...given: Argument[]) => Transform;
}

const isBlank = (value: Value): boolean => value === undefined || value === null || value === '';

/** A missing value stays missing, so that a later `default` can take its place. */
const onText =
  (change: (text: string) => Value): Transform =>
  (value) =>
    value === undefined || value === null ? undefined : change(toText(value));

const plain = (transform: Transform): FilterKind => ({ usage: '', build: () => transform });

/** Half of a surrogate pair would make `encodeURIComponent` throw. */
export const urlEncode = (text: string): string => encodeURIComponent(Buffer.from(text).toString());

const FILTERS = new Map<string, FilterKind>(
  Object.entries({
    default: { usage: 'value', build: (fallback) => (value) => (isBlank(value) ? fallback : value) },
    ifMissing: { usage: 'value', build: (fallback) => (value) => (value === undefined ? fallback : value) },
    append: { usage: 'text', build: (suffix) => onText((text) => text && `${text}${suffix}`) },
    prepend: { usage: 'text', build: (prefix) => onText((text) => text && `${prefix}${text}`) },
    replace: {
      usage: 'old, new',
      build: (old, fresh) => onText((text) => text.split(String(old)).join(String(fresh))),
    },
    slice: { usage: 'start, ?end', build: slice },
    regex: { usage: 'pattern, ?group', build: regex },
    upper: plain(onText((text) => text.toUpperCase())),
    lower: plain(onText((text) => text.toLowerCase())),
    trim: plain(onText((text) => text.trim())),
    base64: plain(onText((text) => Buffer.from(text).toString('base64'))),
    base64Decode: plain(onText((text) => Buffer.from(text, 'base64').toString())),
    urlEncode: plain(onText(urlEncode)),
    urlDecode: plain(onText(percentDecode)),
    string: plain(onText((text) => text)),
    number: plain(onText(toNumber)),
    json: plain((value) => (value === undefined ? undefined : stringifyJson(value))),
    fixed: { usage: 'decimals', build: fixed },
    size: plain(size),
    join: {
      usage: '?separator',
      build:
        (separator = ', ') =>
        (value) =>
          Array.isArray(value) ? value.map(toText).join(String(separator)) : value,
    },
    plus: { usage: 'amount', build: (amount) => shift(amount, 1) },
    minus: { usage: 'amount', build: (amount) => shift(amount, -1) },
    format: { usage: 'pattern', build: (pattern) => onDate(dateWriter(String(pattern))) },
    raw: plain((value) => value),
  } satisfies Record<string, FilterKind>),
);

export function compileFilter({ name, arguments: given }: Filter): Transform {
  const kind = FILTERS.get(name);
  if (!kind) throw unknownName('filter', name, [...FILTERS.keys()]);
  const wanted = kind.usage.split(', ').filter(Boolean);
  if (given.length > wanted.length || given.length < wanted.filter((word) => !word.startsWith('?')).length) {
    throw new Error(
      `wrong number of arguments; write ${name}${kind.usage && `(${kind.usage.replace('?', '')})`}`,
    );
  }
  return kind.build(...given);
}

function wholeNumber(given: Argument): number {
  if (typeof given === 'number' && Number.isInteger(given)) return given;
  throw new Error(`${JSON.stringify(given)} is not a whole number; write one without quotes`);
}

function slice(start: Argument, end?: Argument): Transform {
  const range = [wholeNumber(start), end === undefined ? undefined : wholeNumber(end)] as const;
  const ofText = onText((text) =>
    Array.from(text)
      .slice(...range)
      .join(''),
  );
  return (value) => (Array.isArray(value) ? value.slice(...range) : ofText(value));
}

function regex(pattern: Argument, group: Argument = 0): Transform {
  const compiled = re2().RE2JS.compile(respellForRe2(String(pattern)));
  const index = wholeNumber(group);
  if (index < 0 || index > compiled.groupCount())
    throw new Error(`the pattern has no group ${index}; add parentheses`);
  return onText((text) => {
    const matcher = compiled.matcher(text);
    return matcher.find() ? (matcher.group(index) ?? undefined) : undefined;
  });
}

function toNumber(text: string): Value {
  const digits = text.trim().replace(/^(-?)0+(?=\d)/, '$1');
  return JSON_NUMBER.test(digits) ? numberFromDigits(digits) : undefined;
}

function onNumber(change: (value: number) => Value): Transform {
  return onText((text) =>
    toNumber(text) !== undefined && Number.isFinite(Number(text)) ? change(Number(text)) : undefined,
  );
}

function fixed(decimals: Argument): Transform {
  const count = wholeNumber(decimals);
  if (count < 0 || count > 20) throw new Error('give 0 to 20 decimals');
  return onNumber((value) => numberFromDigits(value.toFixed(count)));
}

function size(value: Value): Value {
  if (value === undefined || value === null) return undefined;
  if (Array.isArray(value)) return value.length;
  return isRecord(value) ? Object.keys(value).length : Array.from(toText(value)).length;
}

function onDate(change: (date: Date) => Value): Transform {
  return onText((text) => {
    const date = readDate(text);
    return date && change(date);
  });
}

/** A number is added to a number, and a duration to a date. */
function shift(amount: Argument, sign: number): Transform {
  if (typeof amount === 'number') return onNumber((value) => value + sign * amount);
  const shifted = compileDateShift(String(amount), sign);
  return onDate((date) => shifted(date).toJSON() ?? undefined);
}

function dateWriter(pattern: string): (date: Date) => Value {
  if (pattern === 'unix') return (date) => Math.floor(date.getTime() / 1000);
  if (pattern === 'unixMs') return (date) => date.getTime();
  if (pattern === 'http') return (date) => date.toUTCString();
  if (pattern === 'iso') return (date) => date.toISOString();
  return compileDatePattern(pattern);
}
