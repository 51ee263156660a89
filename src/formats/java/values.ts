// Templates compute with Java's values. A whole number is a `number`, a list an array, and a map a `Map`.
import { type DateTime, systemZone } from '../../base/date-time/date-time.js';
import { simpleDateFormat } from './format-date.js';

/** A number that JavaScript would print otherwise: a Double, a BigDecimal or a very large integer. */
export class JavaNumber {
  constructor(readonly text: string) {}

  toString(): string {
    return this.text;
  }
}

export function double(value: number): JavaNumber {
  const isPlain = value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7);
  const [digits = '', exponent] = (isPlain ? String(value) : value.toExponential()).split('e');
  const mantissa = /^-?\d+$/.test(digits) ? `${digits}.0` : digits;
  return new JavaNumber(exponent === undefined ? mantissa : `${mantissa}E${Number(exponent)}`);
}

export const wholeNumber = (digits: string): number | JavaNumber =>
  Number.isSafeInteger(Number(digits)) ? Number(digits) : new JavaNumber(digits);

export const isNumber = (value: unknown): value is number | JavaNumber =>
  typeof value === 'number' || value instanceof JavaNumber;

/** A list that prints in a way of its own. */
export abstract class SpecialList extends Array<unknown> {
  static override get [Symbol.species](): ArrayConstructor {
    return Array;
  }

  abstract override toString(): string;
}

/** The values of one name. It prints as the first of them. */
export class OneOrMore extends SpecialList {
  override toString(): string {
    return this.length > 0 ? textOf(this[0]) : '';
  }
}

export const oneOrMore = (items: Iterable<unknown>): unknown[] => OneOrMore.from(items);

/** An object whose properties are worked out when a template asks for them. */
export class Bean {
  constructor(
    readonly getters: Readonly<Record<string, () => unknown>>,
    private readonly print: () => string = () => textOf(new Map(entriesOf(this))),
  ) {}

  toString(): string {
    return this.print();
  }
}

export class JavaDate {
  constructor(
    readonly time: DateTime,
    readonly format?: string,
  ) {}

  toString(): string {
    const { time, format } = this;
    if (format === 'epoch') return String(time.ms);
    if (format === 'unix') return String(Math.trunc(time.ms / 1000));
    if (format === undefined) return simpleDateFormat(time, "yyyy-MM-dd'T'HH:mm:ssXXX");
    return simpleDateFormat({ ms: time.ms, zone: time.zone ?? systemZone() }, format);
  }
}

export const isNull = (value: unknown): value is null | undefined => value === null || value === undefined;

/** Java's `String.valueOf`. */
export function textOf(value: unknown): string {
  if (typeof value === 'string') return value;
  if (isNull(value)) return 'null';
  if (Array.isArray(value) && !(value instanceof SpecialList)) return `[${value.map(textOf).join(', ')}]`;
  if (value instanceof Map && value.toString === Map.prototype.toString)
    return `{${Array.from(value, ([key, item]) => `${key}=${textOf(item)}`).join(', ')}}`;
  return (value as { toString(): string }).toString();
}

/** For a helper on which WireMock fails when its value is missing. */
export function neededText(value: unknown): string {
  if (isNull(value)) throw new TypeError('its value is missing');
  return textOf(value);
}

export function neededInteger(value: unknown, what: string): number {
  if (typeof value === 'number') return value;
  throw new TypeError(`${what} must be a whole number, without quotes`);
}

export const isEmpty = (value: unknown): boolean =>
  !value || (Array.isArray(value) && value.length === 0) || (isNumber(value) && Number(value) === 0);

export function entriesOf(value: unknown): [string, unknown][] {
  if (value instanceof Map) return [...(value as Map<string, unknown>)];
  return value instanceof Bean ? Object.entries(value.getters).map(([name, get]) => [name, get()]) : [];
}

/** Nothing of JavaScript's own objects can be reached this way. */
export function propertyOf(value: unknown, name: string): unknown {
  if (value instanceof Bean) return Object.hasOwn(value.getters, name) ? value.getters[name]?.() : undefined;
  if (value instanceof Map)
    return (
      value.get(name) ?? (name === 'size' ? value.size : name === 'empty' ? value.size === 0 : undefined)
    );
  if (value instanceof JavaDate) return name === 'time' ? value.time.ms : undefined;
  if (typeof value !== 'string' && !Array.isArray(value)) return undefined;
  if (name === 'length' || name === 'size') return value.length;
  if (name === 'empty') return value.length === 0;
  if (typeof value === 'string') return undefined;
  if (!(value instanceof OneOrMore)) return /^\d+$/.test(name) ? value[Number(name)] : undefined;
  if (name === 'first' || name === 'last') return value.at(name === 'first' ? 0 : -1);
  // To WireMock, -1 is the last but one.
  return /^-?\d+$/.test(name)
    ? value[Number(name) + (name.startsWith('-') ? value.length - 1 : 0)]
    : undefined;
}

/** Data from a mock's `vars`. */
export function fromJavaScript(value: unknown): unknown {
  if (typeof value === 'number') return Number.isInteger(value) ? value : double(value);
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(fromJavaScript);
  return new Map(Object.entries(value).map(([key, item]) => [key, fromJavaScript(item)]));
}
