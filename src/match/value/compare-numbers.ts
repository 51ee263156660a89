const NUMBER = /^([+-]?)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;

/** `sign × 0.digits × 10^exponent`, with no zero at either end of `digits`. */
export interface Decimal {
  sign: number;
  digits: string;
  exponent: number;
}

/** Undefined unless `text` spells a number. */
export function parseDecimal(text: string): Decimal | undefined {
  const [, sign, whole = '', fraction = '', power = '0'] = NUMBER.exec(text) ?? [];
  const all = whole + fraction;
  if (all === '') return undefined;
  const start = all.search(/[1-9]/);
  if (start < 0) return { sign: 0, digits: '', exponent: 0 };
  let end = all.length;
  while (all[end - 1] === '0') end--;
  const exponent = whole.length - start + Number(power);
  return { sign: sign === '-' ? -1 : 1, digits: all.slice(start, end), exponent };
}

/** Negative, zero or positive as `a` is below, equal to or above `b`, however many digits they have. */
export function compareNumbers(a: Decimal, b: Decimal): number {
  if (a.sign !== b.sign) return a.sign - b.sign;
  if (a.exponent !== b.exponent) return a.exponent > b.exponent ? a.sign : -a.sign;
  if (a.digits === b.digits) return 0;
  return a.digits > b.digits ? a.sign : -a.sign;
}
