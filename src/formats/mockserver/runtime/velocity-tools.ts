// The tools that MockServer gives a Velocity template, with their most used methods.
import { systemZone } from '../../../base/date-time/date-time.js';
import { escapeXml } from '../../../xml/escape.js';
import { simpleDateFormat } from '../../java/format-date.js';
import { itemsOf, propertyOf, Tool } from './java-methods.js';
import { calculate, compare, decimal, isWhole, toNumber } from './java-numbers.js';
import { hashMapOf, isMap, javaText, own, parseExactly } from './java-values.js';
import { xmlTool } from './xml-tool.js';

/** Null in, null out, as in all of the tools. */
const ofText =
  (convert: (text: string) => string) =>
  (value: unknown): string | null =>
    value == null ? null : convert(javaText(value));

const javaEscaped = (text: string): string =>
  JSON.stringify(text)
    .slice(1, -1)
    .replace(
      /[^ -\u007f]/g,
      (unit) => `\\u${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`,
    );

const SIGNS = { d: '$', h: '#', b: '\\', q: '"', s: "'", n: '\n', e: '!' };
const SIGN_NAMES = ['Dollar', 'Hash', 'Backslash', 'Quote', 'SingleQuote', 'Newline', 'Exclamation'];

const esc = new Tool('$esc', {
  java: ofText(javaEscaped),
  javascript: ofText((text) => javaEscaped(text).replace(/['/]/g, '\\$&')),
  html: ofText((text) => text.replace(/[&<>"]/g, escapeXml)),
  xml: ofText((text) => text.replace(/[&<>"']/g, (sign) => (sign === "'" ? '&apos;' : escapeXml(sign)))),
  sql: ofText((text) => text.replaceAll("'", "''")),
  url: ofText((text) =>
    encodeURIComponent(text)
      .replace(/[!'()~]/g, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`)
      .replaceAll('%20', '+'),
  ),
  unurl: ofText((text) => decodeURIComponent(text.replaceAll('+', ' '))),
  ...Object.fromEntries(
    Object.entries(SIGNS).flatMap(([letter, sign], at) =>
      [letter.toUpperCase(), SIGN_NAMES[at]].map((name) => [`get${name}`, () => sign]),
    ),
  ),
});

/** The result is whole if it can be, and all that went into it was. */
const numeric =
  (compute: (...numbers: number[]) => number, keepsType = true) =>
  (...values: unknown[]): unknown => {
    const result = compute(...values.map(toNumber));
    if (!Number.isFinite(result)) return null;
    return keepsType && !values.every(isWhole) ? decimal(result) : result;
  };

const asDouble = (value: unknown): unknown =>
  Number.isNaN(toNumber(value)) ? null : decimal(toNumber(value));

const math = new Tool('$math', {
  add: numeric((...numbers) => numbers.reduce((a, b) => a + b)),
  sub: numeric((...numbers) => numbers.reduce((a, b) => a - b)),
  mul: numeric((...numbers) => numbers.reduce((a, b) => a * b)),
  div: numeric((...numbers) => numbers.reduce((a, b) => a / b)),
  pow: numeric(Math.pow),
  max: numeric(Math.max),
  min: numeric(Math.min),
  abs: numeric(Math.abs),
  idiv: numeric((a, b) => Math.trunc(Math.trunc(a) / Math.trunc(b)), false),
  mod: numeric((a, b) => Math.trunc(a) % Math.trunc(b), false),
  ceil: numeric(Math.ceil, false),
  floor: numeric(Math.floor, false),
  // Java's `rint` rounds a half to the even side.
  round: numeric((n) => (Math.abs(n % 1) === 0.5 ? 2 * Math.round(n / 2) : Math.round(n)), false),
  roundTo: (places: number, value: unknown) =>
    (places === 0 ? Number : asDouble)(Math.round(toNumber(value) * 10 ** places) / 10 ** places),
  toInteger: numeric(Math.trunc, false),
  toLong: numeric(Math.trunc, false),
  toDouble: asDouble,
  toNumber: numeric(Number),
  getRandom: Math.random,
  random(from: unknown, to: unknown) {
    const drawn = toNumber(from) + Math.random() * (toNumber(to) - toNumber(from));
    return isWhole(from) && isWhole(to) ? Math.floor(drawn) : drawn;
  },
  getTotal: (list: unknown, field?: string) =>
    itemsOf(list).reduce((sum, item) => calculate('+', sum, field ? propertyOf(item, field) : item), 0),
});

const NUMBER_STYLES: Record<string, string> = {
  default: '#,##0.###',
  number: '#,##0.###',
  integer: '#,##0',
  percent: '#,##0%',
  currency: '$#,##0.00',
};

/** As `DecimalFormat` does in the US locale. */
function formatNumber(style: string, value: unknown): string | null {
  const pattern = own(NUMBER_STYLES, style) ?? style;
  const [, before = '', whole, fraction = '', after = ''] =
    /^([^#0,.;']*)([#0,]+)(?:\.([#0]+))?([^#0;']*)$/.exec(pattern) ?? [];
  if (whole === undefined)
    throw new Error(`the number pattern "${style}" is not supported; write one like #,##0.00`);
  const number = toNumber(value) * (after.includes('%') ? 100 : 1);
  if (Number.isNaN(number)) return null;
  const zeros = (part: string): number => part.replace(/[^0]/g, '').length;
  const digits = Math.abs(number).toLocaleString('en-US', {
    useGrouping: whole.includes(','),
    minimumIntegerDigits: zeros(whole) || 1,
    minimumFractionDigits: zeros(fraction),
    maximumFractionDigits: fraction.length,
    roundingMode: 'halfEven',
  } as Intl.NumberFormatOptions);
  return `${number < 0 ? '-' : ''}${before}${digits}${after}`;
}

const number = new Tool('$number', {
  format: (...values: unknown[]) =>
    formatNumber(values.length > 1 ? javaText(values[0]) : 'default', values.at(-1)),
  ...Object.fromEntries(
    ['number', 'integer', 'percent', 'currency'].map((style) => [
      style,
      (value: unknown) => formatNumber(style, value),
    ]),
  ),
  toNumber: numeric(Number),
});

const DATE_STYLES: Record<string, string> = {
  default: 'MMM d, yyyy, h:mm:ss a',
  medium: 'MMM d, yyyy, h:mm:ss a',
  short: 'M/d/yy, h:mm a',
  iso: "yyyy-MM-dd'T'HH:mm:ss",
  iso_tz: "yyyy-MM-dd'T'HH:mm:ssXXX",
  iso_date: 'yyyy-MM-dd',
  iso_time: 'HH:mm:ss',
};

/** A time is a `$date.date` or milliseconds. */
function formatDate(style: string, time: unknown = Date.now()): string {
  const ms = toNumber(time instanceof Tool ? propertyOf(time, 'time') : time);
  return simpleDateFormat({ ms, zone: systemZone() }, own(DATE_STYLES, style) ?? style);
}

const dateAt = (time: number): Tool =>
  new Tool('a date', { getTime: () => time, toString: () => formatDate('EEE MMM dd HH:mm:ss z yyyy', time) });

const date = new Tool('$date', {
  get: (style: string) => formatDate(style),
  format: (...values: unknown[]) =>
    formatDate(values.length > 1 ? javaText(values[0]) : 'default', values.at(-1)),
  getDate: () => dateAt(Date.now()),
  getSystemDate: () => dateAt(Date.now()),
  getSystemTime: () => Date.now(),
  getTime: () => Date.now(),
  getYear: () => Number(formatDate('y')),
  getMonth: () => Number(formatDate('M')) - 1,
  getDay: () => Number(formatDate('d')),
  toString: () => formatDate('default'),
});

const display = new Tool('$display', {
  alt: (value: unknown, otherwise: unknown = 'null') => value ?? otherwise,
  capitalize: ofText((text) => text.charAt(0).toUpperCase() + text.slice(1)),
  uncapitalize: ofText((text) => text.charAt(0).toLowerCase() + text.slice(1)),
  truncate: (text: string, length: number = 30, suffix: string = '...') =>
    text.length > length ? text.slice(0, length - suffix.length) + suffix : text,
  list(list: unknown, ...separators: string[]) {
    const [between = ', ', beforeLast = separators[0] ?? ' and '] = separators;
    const items = itemsOf(list).map(javaText);
    return items.length > 1
      ? `${items.slice(0, -1).join(between)}${beforeLast}${items.at(-1)}`
      : items.join();
  },
  plural: (count: number, one: string, many: string = `${one}s`) => (Math.abs(count) === 1 ? one : many),
});

const collection = new Tool('$collection', {
  split: (text: string) => text.split(',').map((item) => item.trim()),
  sort(list: unknown, order: string = '') {
    const [field, direction] = order.split(':');
    const keyOf = (item: unknown): unknown => (field ? propertyOf(item, field) : item);
    const rank = (a: unknown, b: unknown): number => Number(compare('>', a, b)) - Number(compare('<', a, b));
    return itemsOf(list).toSorted((a, b) => rank(keyOf(a), keyOf(b)) * (direction === 'desc' ? -1 : 1));
  },
});

/** A parsed document, or an object or list in one. */
function jsonContent(value: unknown): unknown {
  if (!isMap(value) && !Array.isArray(value)) return value;
  const members = value as Record<string, unknown>;
  const keys = (): string[] => Object.keys(members);
  return new Tool('JSON content', {
    get: (key: string) => jsonContent(own(members, key)),
    size: () => keys().length,
    isEmpty: () => keys().length === 0,
    keys,
    keySet: keys,
    iterator: () => (Array.isArray(value) ? value.map(jsonContent) : keys()),
    toString: () => javaText(value),
  });
}

function withHashMaps(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withHashMaps);
  return isMap(value)
    ? hashMapOf(Object.entries(value).map(([key, item]) => [key, withHashMaps(item)]))
    : value;
}

/** Those that keep a document are new for each call. */
export function velocityTools(): Record<string, Tool> {
  let parsed: unknown;
  const json = new Tool('$json', {
    parse(text: string) {
      try {
        return (parsed = jsonContent(withHashMaps(parseExactly(text))));
      } catch {
        return (parsed = undefined);
      }
    },
    root: () => parsed,
    get: (key: string) => (parsed === undefined ? undefined : propertyOf(parsed, key)),
  });
  return { esc, math, number, date, display, collection, json, xml: xmlTool() };
}
