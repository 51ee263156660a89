import { offsetOf } from '../../../../base/date-time/date-time.js';
import { raise } from '../../runtime/exceptions.js';
import { isWhole, toBigInt } from '../../runtime/numbers.js';
import { JavaObject, wrongArgument } from '../../runtime/values.js';
import { DAY, Duration, floorDiv, MS, SECOND, type Unit, UNITS } from './amounts.js';
import { daysIn, type Fields, isValid, wallMsOf } from './fields.js';
import { type JavaZone, MINUTE_MS, momentOf, offsetId, padded } from './zones.js';

/** What each class of java.time has. An Instant counts as a time in UTC. */
export const PARTS = {
  Instant: { date: false, time: false, moment: true },
  LocalDate: { date: true, time: false, moment: false },
  LocalTime: { date: false, time: true, moment: false },
  LocalDateTime: { date: true, time: true, moment: false },
  OffsetDateTime: { date: true, time: true, moment: true },
  ZonedDateTime: { date: true, time: true, moment: true },
};
export type TemporalKind = keyof typeof PARTS;

/** A value of any of those classes. */
export class Temporal extends JavaObject {
  /** In minutes. */
  readonly offset: number;

  /** @param nanos Since 1970. Without a zone, on a clock that hangs in UTC. */
  constructor(
    readonly kind: TemporalKind,
    readonly nanos: bigint,
    readonly zone?: JavaZone,
  ) {
    super();
    if (Math.abs(this.ms) > 8e15) raise('java.time.DateTimeException', 'the date is out of range');
    this.offset = offsetOf({ ms: this.ms, zone: zone?.zone });
  }

  /** What a clock shows, in nanoseconds since 1970. A class keeps only the parts that it has. */
  static onClock(kind: TemporalKind, wall: bigint, zone?: JavaZone, preferredOffset?: number): Temporal {
    const midnight = floorDiv(wall, DAY) * DAY;
    if (kind === 'LocalDate') return new Temporal(kind, midnight);
    if (kind === 'LocalTime') return new Temporal(kind, wall - midnight);
    if (kind === 'LocalDateTime' || !zone) return new Temporal(kind, wall);
    const wallMs = Number(floorDiv(wall, MS));
    const nanos = wall + BigInt(momentOf(wallMs, zone.zone, preferredOffset) - wallMs) * MS;
    return new Temporal(kind, nanos, kind === 'Instant' ? undefined : zone);
  }

  static of(kind: TemporalKind, fields: Fields, zone?: JavaZone, preferredOffset?: number): Temporal {
    if (!isValid(fields)) raise('java.time.DateTimeException', `there is no such ${kind}`);
    return Temporal.onClock(
      kind,
      BigInt(wallMsOf(fields)) * MS + BigInt(fields.nano ?? 0),
      zone,
      preferredOffset,
    );
  }

  get ms(): number {
    return Number(floorDiv(this.nanos, MS));
  }

  get wall(): bigint {
    return this.nanos + BigInt(this.offset * MINUTE_MS) * MS;
  }

  get fields(): Required<Omit<Fields, 'offset' | 'zone'>> {
    const date = new Date(this.ms + this.offset * MINUTE_MS);
    return {
      year: date.getUTCFullYear(),
      month: date.getUTCMonth() + 1,
      day: date.getUTCDate(),
      hour: date.getUTCHours(),
      minute: date.getUTCMinutes(),
      second: date.getUTCSeconds(),
      nano: Number(this.nanos - floorDiv(this.nanos, SECOND) * SECOND),
    };
  }

  /** A day that the new month lacks becomes its last. */
  with(changes: Fields): Temporal {
    const fields = { ...this.fields, ...changes };
    if (changes.day === undefined) fields.day = Math.min(fields.day, daysIn(fields.year, fields.month));
    return Temporal.of(this.kind, fields, this.zone, this.offset);
  }

  atWall(wall: bigint): Temporal {
    return Temporal.onClock(this.kind, wall, this.zone, this.offset);
  }

  supports(unit: Unit): boolean {
    if (this.kind === 'Instant') return unit.nanos !== undefined && unit.nanos <= DAY;
    return PARTS[this.kind][unit.isOnCalendar ? 'date' : 'time'];
  }

  /** Days and longer units follow the calendar, and the shorter ones are exact. */
  plus(amount: bigint, unit: Unit): Temporal {
    this.#need(unit);
    if (unit.nanos === undefined) {
      const { year, month } = this.fields;
      const months = year * 12 + month - 1 + Number(amount) * unit.months;
      return this.with({ year: Math.floor(months / 12), month: (((months % 12) + 12) % 12) + 1 });
    }
    if (unit.isOnCalendar || !this.zone) return this.atWall(this.wall + amount * unit.nanos);
    return new Temporal(this.kind, this.nanos + amount * unit.nanos, this.zone);
  }

  /** In whole units. */
  until(other: Temporal, unit: Unit): bigint {
    this.#need(unit);
    const end = this.#asOwnKind(other);
    if (unit.nanos !== undefined)
      return (unit.isOnCalendar ? end.wall - this.wall : end.nanos - this.nanos) / unit.nanos;
    // Every month counts as 32 days, so that a month is whole once its day and time have come round.
    const place = ({ fields: { year, month }, wall }: Temporal): bigint =>
      BigInt(year * 12 + month) * 32n * DAY + wall - BigInt(wallMsOf({ year, month })) * MS;
    return (place(end) - place(this)) / (32n * DAY * BigInt(unit.months));
  }

  /** A number is days for a LocalDate, and seconds for the others. */
  override operate(symbol: string, right: unknown): unknown {
    if (symbol !== '+' && symbol !== '-') return undefined;
    const sign = symbol === '+' ? 1n : -1n;
    const unit = this.kind === 'LocalDate' ? UNITS.DAYS : UNITS.SECONDS;
    if (right instanceof Temporal) return symbol === '-' ? right.until(this, unit) : undefined;
    if (right instanceof Duration) return this.plus(sign * right.nanos, UNITS.NANOS);
    return isWhole(right) ? this.plus(sign * toBigInt(right), unit) : undefined;
  }

  override compareTo(other: Temporal): number {
    return Math.sign(Number(this.nanos - other.nanos || this.wall - other.wall));
  }

  get dateText(): string {
    const { year, month, day } = this.fields;
    return `${padded(year, 4)}-${padded(month)}-${padded(day)}`;
  }

  /** `unwanted` is what to drop from the end of `HH:mm:ss.nnnnnnnnn`. */
  timeText(unwanted: RegExp): string {
    const { hour, minute, second, nano } = this.fields;
    return `${padded(hour)}:${padded(minute)}:${padded(second)}.${padded(nano, 9)}`.replace(unwanted, '');
  }

  get regionText(): string {
    return this.zone && !this.zone.isOffset ? `[${this.zone.id}]` : '';
  }

  toString(): string {
    if (this.kind === 'Instant') return `${this.dateText}T${this.timeText(/\.0{9}$|(?:000){1,2}$/)}Z`;
    if (this.kind === 'LocalDate') return this.dateText;
    const time = this.timeText(/(?::00)?\.0{9}$|(?:000){1,2}$/);
    if (this.kind === 'LocalTime') return time;
    return `${this.dateText}T${time}${this.zone ? offsetId(this.offset) : ''}${this.regionText}`;
  }

  #asOwnKind(other: Temporal): Temporal {
    const isMoment = PARTS[this.kind].moment;
    if (isMoment && !PARTS[other.kind].moment)
      raise('java.time.DateTimeException', `Unable to obtain ${this.kind} from ${other.kind}`);
    return isMoment ? new Temporal(this.kind, other.nanos, this.zone) : this.atWall(other.wall);
  }

  #need(unit: Unit): void {
    if (!this.supports(unit)) raise('java.time.DateTimeException', `Unsupported unit: ${unit.text}`);
  }
}

export const needTemporal = (value: unknown): Temporal =>
  value instanceof Temporal ? value : wrongArgument('a value of java.time', value);
