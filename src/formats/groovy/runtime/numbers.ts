import { Decimal } from './decimal.js';
import { raise } from './exceptions.js';
import { JavaObject, wrongArgument } from './values.js';

export class BigInteger extends JavaObject {
  readonly kind = 'BigInteger';

  constructor(readonly value: bigint) {
    super();
  }

  toString(): string {
    return String(this.value);
  }
}

export class Double extends JavaObject {
  readonly kind = 'Double';

  constructor(readonly value: number) {
    super();
  }

  toString(): string {
    const { value } = this;
    if (!Number.isFinite(value)) return String(value);
    if (Object.is(value, -0)) return '-0.0';
    const isPlain = value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7);
    const [digits = '', exponent] = (isPlain ? String(value) : value.toExponential()).split('e');
    return `${digits}${digits.includes('.') ? '' : '.0'}${exponent ? `E${Number(exponent)}` : ''}`;
  }
}

type Whole = number | bigint | BigInteger;
export type Numeric = Whole | Decimal | Double;

export const isWhole = (value: unknown): value is Whole =>
  typeof value === 'number' || typeof value === 'bigint' || value instanceof BigInteger;

export const isNumeric = (value: unknown): value is Numeric =>
  isWhole(value) || value instanceof Decimal || value instanceof Double;

export const needNumber = (value: unknown): Numeric =>
  isNumeric(value) ? value : wrongArgument('a number', value);

export const toFloat = (value: Numeric): number =>
  value instanceof Double ? value.value : Number(String(value));

export function toDecimal(value: Numeric): Decimal {
  return value instanceof Decimal ? value : (Decimal.parse(String(value)) ?? notANumber(String(value)));
}

export function toBigInt(value: Numeric): bigint {
  if (typeof value !== 'object') return BigInt(value);
  return value instanceof BigInteger ? value.value : toDecimal(value).truncated();
}

/** The smallest of Integer, Long and BigInteger that holds the value. */
export function narrowest(value: bigint): Whole {
  if (BigInt.asIntN(32, value) === value) return Number(value);
  return BigInt.asIntN(64, value) === value ? value : new BigInteger(value);
}

/** A whole number wraps round when it does not fit, and a Double stops at the limit. */
function toBits(bits: number, value: Numeric): bigint {
  if (!(value instanceof Double)) return BigInt.asIntN(bits, toBigInt(value));
  const limit = 2n ** BigInt(bits - 1);
  if (value.value >= limit) return limit - 1n;
  return value.value <= -limit ? -limit : BigInt(Math.trunc(value.value) || 0);
}

const CONVERSIONS = {
  Integer: (value: Numeric) => Number(toBits(32, value)),
  Long: (value: Numeric) => toBits(64, value),
  BigInteger: (value: Numeric) => new BigInteger(toBigInt(value)),
  BigDecimal: toDecimal,
  Double: (value: Numeric) => new Double(toFloat(value)),
};

export type NumberKind = keyof typeof CONVERSIONS;
export const NUMBER_KINDS = Object.keys(CONVERSIONS) as NumberKind[];
export const isNumberKind = (kind: string): kind is NumberKind => Object.hasOwn(CONVERSIONS, kind);
export const convertNumber = (value: Numeric, kind: NumberKind): Numeric => CONVERSIONS[kind](value);

export function tryParseNumber(text: string, kind: NumberKind): Numeric | undefined {
  const exact = Decimal.parse(text);
  if (!exact) return undefined;
  const value = convertNumber(exact, kind);
  return !isWhole(value) || (/^[+-]?\d+$/.test(text) && toBigInt(value) === exact.unscaled)
    ? value
    : undefined;
}

export const parseNumber = (text: string, kind: NumberKind): Numeric =>
  tryParseNumber(text, kind) ?? notANumber(text);

function notANumber(text: string): never {
  raise('java.lang.NumberFormatException', `For input string: "${text}"`);
}

/** A literal of Groovy or JSON, with the type that its form and suffix give it. */
export function numberLiteral(source: string): Numeric | undefined {
  const text = source.replaceAll('_', '').toLowerCase();
  const [, whole, wholeSuffix] = /^(0x[\da-f]+|0b[01]+|0[0-7]*|-?[1-9]\d*|-0)([ilg]?)$/.exec(text) ?? [];
  if (whole !== undefined) {
    const value = BigInt(whole.replace(/^0(?=\d)/, '0o'));
    const kind = wholeSuffix === 'g' ? 'BigInteger' : wholeSuffix === 'l' ? 'Long' : 'Integer';
    return wholeSuffix ? tryParseNumber(String(value), kind) : narrowest(value);
  }
  if (text.endsWith('d')) return tryParseNumber(text.slice(0, -1), 'Double');
  return /[.e]/.test(text) ? Decimal.parse(text.replace(/g$/, '')) : undefined;
}
