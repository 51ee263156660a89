import { ExactNumber } from '../../../json/json.js';
import { javaText } from './java-values.js';

export const isNumber = (value: unknown): value is number | ExactNumber =>
  typeof value === 'number' || value instanceof ExactNumber;

/** A double. A whole one is kept as `2.0`, so that it prints and divides as a double. */
export const decimal = (value: number): number | ExactNumber =>
  Number.isInteger(value) && Math.abs(value) < 1e21 ? new ExactNumber(`${value}.0`) : value;

/** Velocity takes text that holds a number for that number. Anything else is NaN. */
export const toNumber = (value: unknown): number =>
  isNumber(value) || (typeof value === 'string' && value.trim() !== '') ? Number(String(value)) : NaN;

export const isWhole = (value: unknown): boolean => /^[+-]?\d+$/.test(javaText(value));

const ARITHMETIC: Record<string, <T extends number>(a: T, b: T) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
};

/** Null where Velocity has no result. */
export function calculate(operator: string, left: unknown, right: unknown): unknown {
  if (operator === '+' && (typeof left === 'string' || typeof right === 'string'))
    return javaText(left) + javaText(right);
  const operate = ARITHMETIC[operator];
  const result = operate?.(toNumber(left), toNumber(right)) ?? NaN;
  if (!operate || !Number.isFinite(result)) return null;
  if (!isWhole(left) || !isWhole(right)) return decimal(result);
  // The same operators are exact for big integers.
  const whole = String(operate(BigInt(javaText(left)) as never, BigInt(javaText(right)) as never));
  return Number.isSafeInteger(Number(whole)) ? Number(whole) : new ExactNumber(whole);
}

export function compare(operator: string, left: unknown, right: unknown): boolean {
  const isNumeric = (isNumber(left) || isNumber(right)) && !Number.isNaN(toNumber(left) - toNumber(right));
  if (operator === '==' || operator === '!=') {
    const isEqual =
      left == null || right == null
        ? (left ?? null) === (right ?? null)
        : isNumeric
          ? toNumber(left) === toNumber(right)
          : javaText(left) === javaText(right);
    return isEqual === (operator === '==');
  }
  const isText = typeof left === 'string' && typeof right === 'string';
  const order =
    isText && Number.isNaN(toNumber(left) - toNumber(right))
      ? compareText(left, right)
      : toNumber(left) - toNumber(right);
  return (order === 0 && operator.endsWith('=')) || (operator.startsWith('<') ? order < 0 : order > 0);
}

export const compareText = (a: string, b: string): number => (a < b ? -1 : Number(a > b));
