import { isWhole, needNumber, toBigInt, toDecimal } from './numbers.js';
import { javaText, wrongArgument } from './values.js';

const SPECIFIER = /%(?:([-0]?)([1-9]\d*)?(?:\.(\d+))?([sdf%n]))?/g;

/** @throws SyntaxError when a pattern of `String.format` holds a specifier that is not supported. */
export function checkFormat(pattern: string): void {
  for (const { 0: specifier, index } of pattern.matchAll(SPECIFIER)) {
    if (specifier === '%') {
      throw new SyntaxError(
        `the format ${pattern.slice(index, index + 5)} is not supported; use %s, %d or %f`,
      );
    }
  }
}

function converted(value: unknown, conversion: string, precision: string | undefined): string {
  if (value === undefined) throw new RangeError('the format has more specifiers than there are values');
  if (conversion === 's' || value === null) return javaText(value).slice(0, Number(precision ?? Infinity));
  if (conversion === 'f')
    return toDecimal(needNumber(value))
      .withScale(Number(precision ?? 6))
      .toPlainString();
  return isWhole(value) ? String(toBigInt(value)) : wrongArgument('a whole number for %d', value);
}

export function javaFormat(pattern: string, values: readonly unknown[]): string {
  checkFormat(pattern);
  let used = 0;
  return pattern.replace(
    SPECIFIER,
    (_, flag: string, width = '0', precision: string | undefined, conversion: string) => {
      if (conversion === '%' || conversion === 'n') return conversion === '%' ? '%' : '\n';
      const text = converted(values[used++], conversion, precision);
      const size = Number(width);
      if (flag !== '0') return flag === '-' ? text.padEnd(size) : text.padStart(size);
      return text.startsWith('-') ? `-${text.slice(1).padStart(size - 1, '0')}` : text.padStart(size, '0');
    },
  );
}
