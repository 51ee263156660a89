import { MONTHS } from '../../../../base/date-time/read-date-time.js';
import { minus, plus } from '../../runtime/operators.js';
import { type Methods, needInt, Opaque } from '../../runtime/values.js';
import { DAY, floorDiv, MS, needLong, needUnit, SECOND, UNITS } from './amounts.js';
import { daysIn, type Fields, wallMsOf } from './fields.js';
import { needFormatter, ofPattern } from './formatter.js';
import { needTemporal, PARTS, Temporal, type TemporalKind } from './temporal.js';
import { DAY_MS, type JavaZone, needZone, zoneOffset } from './zones.js';

/** A Month or a DayOfWeek. */
export class Numbered extends Opaque {
  constructor(
    kind: string,
    name: string,
    readonly value: number,
  ) {
    super(kind, name);
  }

  override asJson(): string {
    return this.text;
  }
}

const numbered = (kind: string, names: string): Numbered[] =>
  names.split(' ').map((name, at) => new Numbered(kind, name, at + 1));
export const MONTH_VALUES = numbered('Month', MONTHS.toUpperCase());
export const DAY_VALUES = numbered('DayOfWeek', 'MONDAY TUESDAY WEDNESDAY THURSDAY FRIDAY SATURDAY SUNDAY');

/** Takes numbers in the order of `names`, and a Month too. */
export const fieldsOf = (names: readonly (keyof Fields)[], values: unknown[]): Fields =>
  Object.fromEntries(
    names.map((name, at) => [
      name,
      values[at] instanceof Numbered ? values[at].value : needInt(values[at] ?? 0),
    ]),
  );

export const TIME_FIELDS = ['hour', 'minute', 'second', 'nano'] as const;

/** A moment as the clocks of a zone show it. */
export function inZone(kind: TemporalKind, nanos: bigint, zone: JavaZone): Temporal {
  const zoned = new Temporal('ZonedDateTime', nanos, zone);
  if (!PARTS[kind].moment) return Temporal.onClock(kind, zoned.wall);
  if (kind === 'OffsetDateTime') return new Temporal(kind, nanos, zoneOffset(zoned.offset));
  return kind === 'Instant' ? new Temporal(kind, nanos) : zoned;
}

const steps = (sign: bigint, prefix: string): Methods<Temporal> =>
  Object.fromEntries(
    Object.values(UNITS).map((unit) => [
      prefix + unit.text,
      (self: Temporal, amount: unknown) => self.plus(sign * needLong(amount), unit),
    ]),
  );

const accessors = (names: Record<string, keyof Temporal['fields']>): Methods<Temporal> =>
  Object.fromEntries(
    Object.entries(names).flatMap(([name, field]) => [
      [`get${name}`, (self: Temporal) => self.fields[field]],
      [`with${name}`, (self: Temporal, value: unknown) => self.with({ [field]: needInt(value) })],
    ]),
  ) as Methods<Temporal>;

const COMMON: Methods<Temporal> = {
  ...steps(1n, 'plus'),
  ...steps(-1n, 'minus'),
  plus: (self, amount, unit) => (unit ? self.plus(needLong(amount), needUnit(unit)) : plus(self, amount)),
  minus: (self, amount, unit) => (unit ? self.plus(-needLong(amount), needUnit(unit)) : minus(self, amount)),
  until: (self, end, unit) => self.until(needTemporal(end), needUnit(unit)),
  isBefore: (self, other) => self.nanos < needTemporal(other).nanos,
  isAfter: (self, other) => self.nanos > needTemporal(other).nanos,
  isEqual: (self, other) => self.nanos === needTemporal(other).nanos,
  format: (self, how) => (typeof how === 'string' ? ofPattern(how) : needFormatter(how)).format(self),
  truncatedTo(self, unit) {
    const length = needUnit(unit).exactNanos;
    return self.atWall(floorDiv(self.wall, length) * length);
  },
};

const OF_DATE: Methods<Temporal> = {
  ...accessors({ Year: 'year', Month: 'month', DayOfMonth: 'day' }),
  getMonth: (self) => MONTH_VALUES[self.fields.month - 1],
  getMonthValue: (self) => self.fields.month,
  // 1 January 1970 was a Thursday.
  getDayOfWeek: (self) => DAY_VALUES.at(Number((floorDiv(self.wall, DAY) + 3n) % 7n)),
  getDayOfYear: ({ fields: { year, month, day } }) =>
    (wallMsOf({ year, month, day }) - wallMsOf({ year })) / DAY_MS + 1,
  toLocalDate: (self) => Temporal.onClock('LocalDate', self.wall),
};

const OF_TIME: Methods<Temporal> = {
  ...accessors({ Hour: 'hour', Minute: 'minute', Second: 'second', Nano: 'nano' }),
  toLocalTime: (self) => Temporal.onClock('LocalTime', self.wall),
};

const WITH_ZONE: Methods<Temporal> = {
  ...COMMON,
  ...OF_DATE,
  ...OF_TIME,
  getOffset: (self) => zoneOffset(self.offset),
  toInstant: (self) => new Temporal('Instant', self.nanos),
  toEpochSecond: (self) => floorDiv(self.nanos, SECOND),
  toLocalDateTime: (self) => Temporal.onClock('LocalDateTime', self.wall),
};

const sameMoment = (kind: TemporalKind) => (self: Temporal, zone: unknown) =>
  inZone(kind, self.nanos, needZone(zone));
const sameClock = (kind: TemporalKind) => (self: Temporal, zone: unknown) =>
  Temporal.onClock(kind, self.wall, needZone(zone));

export const TEMPORAL_METHODS: Record<TemporalKind, Methods<Temporal>> = {
  Instant: {
    ...COMMON,
    getEpochSecond: (self) => floorDiv(self.nanos, SECOND),
    getNano: (self) => self.fields.nano,
    toEpochMilli: (self) => floorDiv(self.nanos, MS),
    atZone: sameMoment('ZonedDateTime'),
    atOffset: sameMoment('OffsetDateTime'),
  },
  LocalDate: {
    ...COMMON,
    ...OF_DATE,
    lengthOfMonth: ({ fields }) => daysIn(fields.year, fields.month),
    isLeapYear: ({ fields }) => daysIn(fields.year, 2) === 29,
    toEpochDay: (self) => self.nanos / DAY,
    atStartOfDay: (self, zone) =>
      zone ? sameClock('ZonedDateTime')(self, zone) : new Temporal('LocalDateTime', self.nanos),
    atTime(self, hour, minute, second, nano) {
      const time =
        hour instanceof Temporal
          ? hour
          : Temporal.of('LocalTime', fieldsOf(TIME_FIELDS, [hour, minute, second, nano]));
      return new Temporal('LocalDateTime', self.nanos + time.nanos);
    },
  },
  LocalTime: { ...COMMON, ...OF_TIME },
  LocalDateTime: {
    ...COMMON,
    ...OF_DATE,
    ...OF_TIME,
    atZone: sameClock('ZonedDateTime'),
    atOffset: sameClock('OffsetDateTime'),
    toInstant: sameClock('Instant'),
    toEpochSecond: (self, offset) => floorDiv(sameClock('Instant')(self, offset).nanos, SECOND),
  },
  OffsetDateTime: {
    ...WITH_ZONE,
    withOffsetSameInstant: sameMoment('OffsetDateTime'),
    atZoneSameInstant: sameMoment('ZonedDateTime'),
    toZonedDateTime: (self) => new Temporal('ZonedDateTime', self.nanos, self.zone),
  },
  ZonedDateTime: {
    ...WITH_ZONE,
    getZone: (self) => self.zone,
    withZoneSameInstant: sameMoment('ZonedDateTime'),
    withZoneSameLocal: sameClock('ZonedDateTime'),
    toOffsetDateTime: (self) => new Temporal('OffsetDateTime', self.nanos, zoneOffset(self.offset)),
  },
};
