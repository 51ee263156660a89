import { JavaObject } from './values.js';

const DIVISION_DIGITS = 10;
const tenTo = (exponent: number): bigint => 10n ** BigInt(exponent);
const magnitude = (value: bigint): bigint => (value < 0n ? -value : value);

function divideHalfUp(dividend: bigint, divisor: bigint): bigint {
  const rounded = (2n * magnitude(dividend) + magnitude(divisor)) / (2n * magnitude(divisor));
  return dividend < 0n === divisor < 0n ? rounded : -rounded;
}

/** Java's BigDecimal, which is what `1.10` and `7 / 2` are in Groovy: `unscaled` × 10 ^ -`scale`. */
export class Decimal extends JavaObject {
  readonly kind = 'BigDecimal';

  constructor(
    readonly unscaled: bigint,
    readonly scale: number,
  ) {
    super();
  }

  static parse(text: string): Decimal | undefined {
    const [, whole, fraction = '', exponent = '0'] =
      /^([+-]?(?=\.?\d)\d*)(?:\.(\d*))?(?:e([+-]?\d{1,4}))?$/i.exec(text) ?? [];
    if (whole === undefined) return undefined;
    return new Decimal(BigInt(whole + fraction), fraction.length - Number(exponent));
  }

  get #digits(): string {
    return String(magnitude(this.unscaled));
  }

  /** Rounds half up. */
  withScale(scale: number): Decimal {
    const shift = scale - this.scale;
    const { unscaled } = this;
    return new Decimal(shift < 0 ? divideHalfUp(unscaled, tenTo(-shift)) : unscaled * tenTo(shift), scale);
  }

  truncated(): bigint {
    return this.scale > 0 ? this.unscaled / tenTo(this.scale) : this.withScale(0).unscaled;
  }

  /** Applies an operation such as addition to both values at their common scale. */
  aligned(other: Decimal, operate: (left: bigint, right: bigint) => bigint): Decimal {
    const scale = Math.max(this.scale, other.scale);
    return new Decimal(operate(this.withScale(scale).unscaled, other.withScale(scale).unscaled), scale);
  }

  /** Exact where the quotient ends, and otherwise to at least ten decimal places, as Groovy divides. */
  dividedBy(other: Decimal): Decimal {
    const scale = this.scale - other.scale;
    for (let shift = 0; shift <= other.#digits.length * 4; shift++) {
      const dividend = this.unscaled * tenTo(shift);
      if (dividend % other.unscaled === 0n) return new Decimal(dividend / other.unscaled, scale + shift);
    }
    const precision = Math.max(this.#digits.length, other.#digits.length) + DIVISION_DIGITS;
    let shift = precision - this.#digits.length + other.#digits.length;
    if (magnitude((this.unscaled * tenTo(shift)) / other.unscaled) >= tenTo(precision)) shift--;
    const quotient = new Decimal(divideHalfUp(this.unscaled * tenTo(shift), other.unscaled), scale + shift);
    return quotient.withScale(Math.min(quotient.scale, Math.max(this.scale, other.scale, DIVISION_DIGITS)));
  }

  toPlainString(): string {
    if (this.scale <= 0) return String(this.truncated());
    const digits = this.#digits.padStart(this.scale + 1, '0');
    return `${this.unscaled < 0n ? '-' : ''}${digits.slice(0, -this.scale)}.${digits.slice(-this.scale)}`;
  }

  toString(): string {
    const digits = this.#digits;
    const exponent = digits.length - 1 - this.scale;
    if (this.scale >= 0 && exponent >= -6) return this.toPlainString();
    const mantissa = new Decimal(this.unscaled, digits.length - 1).toPlainString();
    return `${mantissa}E${exponent < 0 ? '' : '+'}${exponent}`;
  }
}
