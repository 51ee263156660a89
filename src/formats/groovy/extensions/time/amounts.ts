import { Decimal } from '../../runtime/decimal.js';
import { raise } from '../../runtime/exceptions.js';
import { isWhole, toBigInt } from '../../runtime/numbers.js';
import { JavaObject, Opaque, wrongArgument } from '../../runtime/values.js';

/** In nanoseconds, as all lengths of time in this folder. */
export const MS = 1_000_000n;
export const SECOND = 1000n * MS;
const MINUTE = 60n * SECOND;
const HOUR = 60n * MINUTE;
export const DAY = 24n * HOUR;

export const floorDiv = (value: bigint, by: bigint): bigint => value / by - (value % by < 0n ? 1n : 0n);

export const needLong = (value: unknown): bigint =>
  isWhole(value) ? toBigInt(value) : wrongArgument('a whole number', value);

/** A ChronoUnit, which has a fixed length or is a number of months. */
export class Unit extends Opaque {
  constructor(
    name: string,
    readonly nanos: bigint | undefined,
    readonly months = 0,
  ) {
    super('ChronoUnit', name);
  }

  get isOnCalendar(): boolean {
    return this.nanos === undefined || this.nanos >= DAY;
  }

  get exactNanos(): bigint {
    return this.nanos ?? raise('java.time.DateTimeException', `${this.text} have no fixed length`);
  }
}

export const UNITS = {
  NANOS: new Unit('Nanos', 1n),
  MICROS: new Unit('Micros', 1000n),
  MILLIS: new Unit('Millis', MS),
  SECONDS: new Unit('Seconds', SECOND),
  MINUTES: new Unit('Minutes', MINUTE),
  HOURS: new Unit('Hours', HOUR),
  DAYS: new Unit('Days', DAY),
  WEEKS: new Unit('Weeks', 7n * DAY),
  MONTHS: new Unit('Months', undefined, 1),
  YEARS: new Unit('Years', undefined, 12),
};

export const needUnit = (value: unknown): Unit =>
  value instanceof Unit ? value : wrongArgument('a ChronoUnit', value);

export class Duration extends JavaObject {
  readonly kind = 'Duration';

  constructor(readonly nanos: bigint) {
    super();
  }

  static parse(text: string): Duration {
    const [, sign, ...amounts] =
      /^([+-]?)P(?!$)(?:(-?\d+)D)?(?:T(?!$)(?:(-?\d+)H)?(?:(-?\d+)M)?(?:(-?\d+(?:\.\d{1,9})?)S)?)?$/i.exec(
        text,
      ) ?? raise('java.time.format.DateTimeParseException', 'Text cannot be parsed to a Duration');
    const nanos = [DAY, HOUR, MINUTE, SECOND]
      .map((unit, at) => ((Decimal.parse(amounts[at] ?? '')?.withScale(9).unscaled ?? 0n) * unit) / SECOND)
      .reduce((sum, each) => sum + each);
    return new Duration(sign === '-' ? -nanos : nanos);
  }

  override operate(symbol: string, right: unknown): Duration | undefined {
    if (symbol !== '+' && symbol !== '-') return undefined;
    const nanos = right instanceof Duration ? right.nanos : needLong(right) * SECOND;
    return new Duration(symbol === '+' ? this.nanos + nanos : this.nanos - nanos);
  }

  override compareTo(other: Duration): number {
    return Math.sign(Number(this.nanos - other.nanos));
  }

  toString(): string {
    const { nanos } = this;
    const seconds = new Decimal(nanos % MINUTE, 9).toPlainString().replace(/\.?0*$/, '');
    const parts = [`${nanos / HOUR}H`, `${(nanos % HOUR) / MINUTE}M`, `${seconds}S`];
    return `PT${parts.filter((part) => !/^0.$/.test(part)).join('') || '0S'}`;
  }
}
