import { textOf } from '../../java/values.js';

type Options = Intl.NumberFormatOptions;

const ROUNDING: Record<string, Options['roundingMode']> = {
  UP: 'expand',
  DOWN: 'trunc',
  CEILING: 'ceil',
  FLOOR: 'floor',
  HALF_UP: 'halfExpand',
  HALF_DOWN: 'halfTrunc',
  HALF_EVEN: 'halfEven',
};

/** Each currency, and the countries that use it. JavaScript has no such table. */
const CURRENCIES =
  'EUR AT BE CY DE EE ES FI FR GR HR IE IT LT LU LV MT NL PT SI SK, USD US, GBP GB, CHF CH, CAD CA, AUD AU, NZD NZ, ' +
  'JPY JP, CNY CN, INR IN, KRW KR, SGD SG, HKD HK, BRL BR, MXN MX, ZAR ZA, SEK SE, NOK NO, DKK DK, PLN PL, CZK CZ, ' +
  'HUF HU, RON RO, RUB RU, UAH UA, TRY TR, ILS IL';

function currencyOf(locale: string): string {
  const { region } = new Intl.Locale(locale);
  if (region === undefined) return 'XXX';
  const entry = CURRENCIES.split(', ').find((each) => each.split(' ').includes(region));
  if (!entry)
    throw new Error(`the currency of ${region} is not known; write a pattern such as '#,##0.00 kr'`);
  return entry.slice(0, 3);
}

/** A style's name, or a pattern of `DecimalFormat`. */
function styleOf(
  style: string,
  locale: string,
): { options: Options; around?: (digits: string) => string; factor?: number } {
  const name = style.trim().toLowerCase();
  if (name === 'default') return { options: {} };
  if (name === 'integer') return { options: { maximumFractionDigits: 0 } };
  if (name === 'percent') return { options: { style: 'percent' } };
  if (name === 'currency') return { options: { style: 'currency', currency: currencyOf(locale) } };
  const [, before = '', whole = '', fraction = '', after = ''] =
    /^((?:'[^']*'|[^#0,.])*)([#0,]*)(?:\.([#0]*))?([^;]*)/.exec(style) ?? [];
  if (after.startsWith('E0'))
    throw new Error('scientific notation is not supported; write a pattern such as 0.00');
  const zerosIn = (digits: string): number => digits.split('0').length - 1;
  const options = {
    useGrouping: whole.includes(','),
    minimumIntegerDigits: Math.max(1, zerosIn(whole)),
    minimumFractionDigits: zerosIn(fraction),
    maximumFractionDigits: fraction.length,
  };
  const dropsZero = zerosIn(whole) === 0 && fraction.startsWith('0');
  return {
    options,
    factor: (before + after).includes('%') ? 100 : 1,
    around: (digits) =>
      digits.replace(/^(-?)(.*)/, (_, sign: string, rest: string) =>
        (sign + before + (dropsZero ? rest.replace(/^0/, '') : rest) + after).replaceAll("'", ''),
      ),
  };
}

/** Java's `NumberFormat`, with the settings that the `numberFormat` helper takes. */
export function numberFormat(
  value: number,
  style: string,
  javaLocale: string,
  settings: Readonly<Record<string, unknown>>,
): string {
  const locale = javaLocale.replaceAll('_', '-');
  const { options, around, factor = 1 } = styleOf(style, locale);
  const usual = new Intl.NumberFormat(locale, options).resolvedOptions();
  const given = settings as Partial<Record<string, number>>;
  const most = given.maximumFractionDigits ?? usual.maximumFractionDigits ?? 0;
  const least = given.minimumFractionDigits ?? Math.min(most, usual.minimumFractionDigits ?? 0);
  const format = new Intl.NumberFormat(locale, {
    ...options,
    useGrouping: Boolean(settings.groupingUsed ?? usual.useGrouping),
    minimumIntegerDigits: given.minimumIntegerDigits ?? usual.minimumIntegerDigits,
    minimumFractionDigits: least,
    maximumFractionDigits: Math.max(least, most),
    roundingMode: ROUNDING[textOf(settings.roundingMode ?? 'half_even').toUpperCase()],
  });
  const digits = format.format((value * factor) % 10 ** (given.maximumIntegerDigits ?? Infinity));
  return around ? around(digits) : digits;
}
