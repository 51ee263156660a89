import { Decimal } from '../../../groovy/runtime/decimal.js';
import { numberFormat } from '../number-format.js';
import { double, isNull, isNumber, neededText, textOf, wholeNumber } from '../../../java/values.js';
import { type Helper, type Helpers, inlineError } from './helper.js';

const product = (a: Decimal, b: Decimal): Decimal => new Decimal(a.unscaled * b.unscaled, a.scale + b.scale);

/** To the scale of the dividend, so that 7 / 2 is 4. */
function quotient(a: Decimal, b: Decimal): Decimal {
  const scale = a.scale + 1;
  const shifted = new Decimal(a.unscaled, a.scale - scale);
  const truncated = shifted.aligned(b, (left, right) => left / right).unscaled;
  return new Decimal(truncated, scale).withScale(a.scale);
}

const OPERATORS = new Map<string, (a: Decimal, b: Decimal) => Decimal>([
  ['+', (a, b) => a.aligned(b, (left, right) => left + right)],
  ['-', (a, b) => a.aligned(b, (left, right) => left - right)],
  ['%', (a, b) => a.aligned(b, (left, right) => left % right)],
  ['*', product],
  ['x', product],
  ['/', quotient],
]);

const decimalOf = (value: unknown): Decimal => Decimal.parse(neededText(value)) ?? new Decimal(0n, 0);

const byParity =
  (word: (isEven: boolean, params: readonly unknown[]) => unknown): Helper =>
  (value, { params }) =>
    isNumber(value) ? word(Math.trunc(Number(value)) % 2 === 0, params) : undefined;

export const NUMBER_HELPERS: Helpers = {
  math(left, { params }) {
    if (params.length !== 2)
      return inlineError(
        "All maths functions require two operands and an operator as parameters e.g. 3 '+' 2",
      );
    const [sign, right] = params;
    const result = OPERATORS.get(textOf(sign))?.(decimalOf(left), decimalOf(right));
    if (!result) return inlineError(`${textOf(sign)} is not a valid mathematical operator`);
    return result.scale === 0 ? wholeNumber(String(result)) : double(Number(String(result)));
  },
  isEven: byParity((isEven, [word]) => (isEven ? (word ?? 'even') : undefined)),
  isOdd: byParity((isEven, [word]) => (isEven ? undefined : (word ?? 'odd'))),
  stripes: byParity((isEven, [even, odd]) => (isEven ? (even ?? 'even') : (odd ?? 'odd'))),
  numberFormat(value, { params: [style, locale], hash }) {
    if (!isNumber(value)) return isNull(style) ? undefined : textOf(style);
    return numberFormat(Number(value), textOf(style ?? 'default'), textOf(locale ?? 'en_US'), hash);
  },
};
