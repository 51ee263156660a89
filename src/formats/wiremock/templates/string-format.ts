import { Decimal } from '../../groovy/runtime/decimal.js';
import { isNull, isNumber, textOf } from '../../java/values.js';

const SPECIFIER = /%(?:(\d+)\$)?([-+ 0,]*)(\d*)(?:\.(\d+))?(.?)/gs;

function converted(value: unknown, conversion: string, precision: string | undefined): string {
  if (conversion === 'b') return String(!isNull(value) && value !== false);
  if (conversion === 's' || isNull(value)) return textOf(value).slice(0, Number(precision ?? Infinity));
  const number = isNumber(value) ? Decimal.parse(textOf(value)) : undefined;
  const radix = { d: 10, x: 16, o: 8 }[conversion];
  if (number && conversion === 'f') return number.withScale(Number(precision ?? 6)).toPlainString();
  if (number?.scale === 0 && radix) return number.unscaled.toString(radix);
  throw new TypeError(
    `%${conversion} cannot format ${textOf(value)}; use %s or %b, or for a number %d, %x, %o or %f`,
  );
}

/** Java's `String.format`. */
export function stringFormat(pattern: string, values: readonly unknown[]): string {
  let used = 0;
  return pattern.replace(
    SPECIFIER,
    (
      _,
      place: string | undefined,
      flags: string,
      width: string,
      precision: string | undefined,
      letter: string,
    ) => {
      if (letter === '%' || letter === 'n') return letter === '%' ? '%' : '\n';
      const at = place ? Number(place) - 1 : used++;
      if (at >= values.length) throw new RangeError('the format has more specifiers than there are values');
      let text = converted(values[at], letter.toLowerCase(), precision);
      if (/[A-Z]/.test(letter)) text = text.toUpperCase();
      if (flags.includes(',')) text = text.replace(/\d+/, (whole) => BigInt(whole).toLocaleString('en-US'));
      if (!text.startsWith('-')) text = (/[+ ]/.exec(flags)?.[0] ?? '') + text;
      if (flags.includes('0'))
        return text.replace(/^[-+ ]?/, (sign) => sign + ''.padEnd(Number(width) - text.length, '0'));
      return flags.includes('-') ? text.padEnd(Number(width)) : text.padStart(Number(width));
    },
  );
}
