import { compareNumbers, intdiv, multiply } from './arithmetic.js';
import { Decimal } from './decimal.js';
import { raise } from './exceptions.js';
import { invoke } from './iteration.js';
import {
  convertNumber,
  Double,
  needNumber,
  NUMBER_KINDS,
  type Numeric,
  toDecimal,
  toFloat,
} from './numbers.js';
import { type Methods, needInt, Opaque } from './values.js';

export const negate = (value: unknown): Numeric => multiply(needNumber(value), -1);
export const abs = (value: Numeric): Numeric => (compareNumbers(value, 0) < 0 ? negate(value) : value);
export const roundToLong = (value: Numeric): Numeric =>
  convertNumber(new Double(Math.round(toFloat(value))), 'Long');

export const NUMBER_METHODS: Methods<Numeric> = {
  abs,
  intdiv: (self, divisor) => intdiv(self, needNumber(divisor)),
  intValue: (self) => convertNumber(self, 'Integer'),
  longValue: (self) => convertNumber(self, 'Long'),
  doubleValue: (self) => convertNumber(self, 'Double'),
  toPlainString: (self) => toDecimal(self).toPlainString(),
  round(self, places) {
    if (self instanceof Decimal) return self.withScale(needInt(places ?? 0));
    if (places === undefined) return roundToLong(self);
    const factor = 10 ** needInt(places);
    return new Double(Math.floor(toFloat(self) * factor + 0.5) / factor);
  },
  setScale(self, scale, mode) {
    const result = toDecimal(self).withScale(needInt(scale));
    if (!(mode instanceof Opaque && mode.text === 'HALF_UP') && compareNumbers(result, self) !== 0) {
      raise(
        'java.lang.ArithmeticException',
        `${String(self)} needs rounding; pass RoundingMode.HALF_UP to setScale`,
      );
    }
    return result;
  },
  times(self, closure) {
    for (let index = 0; index < Math.trunc(toFloat(self)); index++) invoke(closure, [index]);
  },
  ...Object.fromEntries(
    NUMBER_KINDS.map((kind) => [`to${kind}`, (self: Numeric) => convertNumber(self, kind)]),
  ),
};
