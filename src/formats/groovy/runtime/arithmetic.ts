import { Decimal } from './decimal.js';
import {
  BigInteger,
  convertNumber,
  Double,
  isWhole,
  narrowest,
  type Numeric,
  toBigInt,
  toDecimal,
  toFloat,
} from './numbers.js';
import { unsupported } from './values.js';

type Operation = (left: Numeric, right: Numeric) => Numeric;

/** The result has the wider type of the two. An Integer or a Long wraps round, as in Java. */
function operation(
  name: string,
  onWholes: ((left: bigint, right: bigint) => bigint) | undefined,
  onDecimals?: (left: Decimal, right: Decimal) => Decimal,
  onFloats?: (left: number, right: number) => number,
): Operation {
  return (left, right) => {
    if (onWholes && isWhole(left) && isWhole(right)) {
      const result = new BigInteger(onWholes(toBigInt(left), toBigInt(right)));
      if (typeof left === 'object' || typeof right === 'object') return result;
      return convertNumber(
        result,
        typeof left === 'number' && typeof right === 'number' ? 'Integer' : 'Long',
      );
    }
    if (!onDecimals || !onFloats) unsupported(name, left, right);
    if (left instanceof Double || right instanceof Double) {
      return new Double(onFloats(toFloat(left), toFloat(right)));
    }
    return onDecimals(toDecimal(left), toDecimal(right));
  };
}

function alignedOperation(
  name: string,
  exact: (left: bigint, right: bigint) => bigint,
  onFloats: (left: number, right: number) => number,
): Operation {
  return operation(name, exact, (left, right) => left.aligned(right, exact), onFloats);
}

export const add = alignedOperation(
  '+',
  (a, b) => a + b,
  (a, b) => a + b,
);
export const subtract = alignedOperation(
  '-',
  (a, b) => a - b,
  (a, b) => a - b,
);
export const remainder = alignedOperation(
  '%',
  (a, b) => a % b,
  (a, b) => a % b,
);
export const multiply = operation(
  '*',
  (a, b) => a * b,
  (a, b) => new Decimal(a.unscaled * b.unscaled, a.scale + b.scale),
  (a, b) => a * b,
);
export const divide = operation(
  '/',
  undefined,
  (a, b) => a.dividedBy(b),
  (a, b) => a / b,
);
export const intdiv = operation('intdiv', (a, b) => a / b);
export const bitAnd = operation('&', (a, b) => a & b);
export const bitOr = operation('|', (a, b) => a | b);
export const bitXor = operation('^', (a, b) => a ^ b);

export function power(base: Numeric, exponent: Numeric): Numeric {
  if (typeof exponent === 'number' && exponent >= 0 && !(base instanceof Double)) {
    const { unscaled, scale } = toDecimal(base);
    const exact = unscaled ** BigInt(exponent);
    if (base instanceof Decimal) return new Decimal(exact, scale * exponent);
    const fitted =
      typeof base === 'object'
        ? undefined
        : convertNumber(narrowest(exact), typeof base === 'number' ? 'Integer' : 'Long');
    return fitted !== undefined && toBigInt(fitted) === exact ? fitted : new BigInteger(exact);
  }
  const result = toFloat(base) ** toFloat(exponent);
  return Number.isInteger(result) && Math.abs(result) < 2 ** 63
    ? narrowest(BigInt(result))
    : new Double(result);
}

export function compareNumbers(left: Numeric, right: Numeric): number {
  if (typeof left === 'number' && typeof right === 'number') return Math.sign(left - right);
  const [a, b] =
    left instanceof Double || right instanceof Double
      ? [toFloat(left), toFloat(right)]
      : [toDecimal(left).aligned(toDecimal(right), (x, y) => x - y).unscaled, 0n];
  // Java sorts NaN above every other value.
  return a < b ? -1 : a > b ? 1 : Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}
