import type { Extension, JavaClass } from '../../runtime/extension.js';
import { nowMs } from '../../runtime/run-state.js';
import { type Closure, type Methods, needInt, needText, wrongArgument } from '../../runtime/values.js';
import { DAY, Duration, floorDiv, MS, needLong, needUnit, SECOND, type Unit, UNITS } from './amounts.js';
import { type Formatter, FORMATTERS, needFormatter, ofPattern } from './formatter.js';
import { needTemporal, Temporal, type TemporalKind } from './temporal.js';
import {
  DAY_VALUES,
  fieldsOf,
  inZone,
  MONTH_VALUES,
  type Numbered,
  TEMPORAL_METHODS,
  TIME_FIELDS,
} from './temporal-methods.js';
import { defaultZone, type JavaZone, needZone, zoneId, zoneOffset } from './zones.js';

const DATE_FIELDS = ['year', 'month', 'day'] as const;

/** Takes the fields as numbers, or as a date and a time; and last a zone, for a class that has one. */
function dateTimeOf(kind: TemporalKind, given: unknown[]): Temporal {
  const values = given.filter((value) => value !== undefined);
  const zone = kind === 'LocalDateTime' ? undefined : needZone(values.pop());
  if (!(values[0] instanceof Temporal))
    return Temporal.of(kind, fieldsOf([...DATE_FIELDS, ...TIME_FIELDS], values), zone);
  return Temporal.onClock(kind, values[0].nanos + (values[1] ? needTemporal(values[1]).nanos : 0n), zone);
}

const temporalClass = (kind: TemporalKind, usual: Formatter, more: Record<string, Closure>): JavaClass => ({
  methods: {
    now: (zone) =>
      inZone(
        kind,
        BigInt(nowMs()) * MS,
        kind === 'Instant' ? zoneOffset(0) : needZone(zone ?? defaultZone()),
      ),
    parse: (text, how) =>
      (typeof how === 'string' ? ofPattern(how) : needFormatter(how ?? usual)).parse(needText(text), kind),
    ...(kind !== 'Instant' && {
      ofInstant: (instant, zone) => inZone(kind, needTemporal(instant).nanos, needZone(zone)),
    }),
    ...more,
  },
});

const dateTimeClass = (kind: TemporalKind, usual: Formatter): JavaClass =>
  temporalClass(kind, usual, {
    of: (year, month, day, hour, minute, second, nano, zone) =>
      dateTimeOf(kind, [year, month, day, hour, minute, second, nano, zone]),
  });

const byName = (values: Numbered[]): JavaClass => ({
  constants: Object.fromEntries(values.map((each) => [each.text, each])),
});

const EXACT_UNITS = [UNITS.NANOS, UNITS.MILLIS, UNITS.SECONDS, UNITS.MINUTES, UNITS.HOURS, UNITS.DAYS];
const forEachUnit = <T>(prefix: string, make: (nanos: bigint) => T): Record<string, T> =>
  Object.fromEntries(EXACT_UNITS.map((unit) => [prefix + unit.text, make(unit.exactNanos)]));

const DURATION_METHODS: Methods<Duration> = {
  ...forEachUnit('to', (unit) => (self: Duration) => self.nanos / unit),
  ...forEachUnit(
    'plus',
    (unit) => (self: Duration, amount: unknown) => new Duration(self.nanos + needLong(amount) * unit),
  ),
  ...forEachUnit(
    'minus',
    (unit) => (self: Duration, amount: unknown) => new Duration(self.nanos - needLong(amount) * unit),
  ),
  getSeconds: (self) => floorDiv(self.nanos, SECOND),
  isNegative: (self) => self.nanos < 0n,
  isZero: (self) => self.nanos === 0n,
  abs: (self) => new Duration(self.nanos < 0n ? -self.nanos : self.nanos),
};

const NUMBERED_METHODS: Methods<Numbered> = { getValue: (self) => self.value, name: (self) => self.text };

const FORMATTER_METHODS: Methods<Formatter> = {
  format: (self, time) => self.format(needTemporal(time)),
  withZone: (self, zone) => self.withZone(needZone(zone)),
  withLocale: (self, _english) => self,
};

const needOffset = (zone: JavaZone): JavaZone =>
  zone.isOffset ? zone : wrongArgument('an offset such as +01:00', zone);

export const JAVA_TIME: Extension = {
  classes: {
    'java.time.Instant': {
      ...temporalClass('Instant', FORMATTERS.ISO_INSTANT, {
        ofEpochMilli: (ms) => new Temporal('Instant', needLong(ms) * MS),
        ofEpochSecond: (seconds, nanos) =>
          new Temporal('Instant', needLong(seconds) * SECOND + needLong(nanos ?? 0)),
      }),
      constants: { EPOCH: new Temporal('Instant', 0n) },
    },
    'java.time.LocalDate': temporalClass('LocalDate', FORMATTERS.ISO_LOCAL_DATE, {
      of: (year, month, day) => Temporal.of('LocalDate', fieldsOf(DATE_FIELDS, [year, month, day])),
      ofEpochDay: (day) => new Temporal('LocalDate', needLong(day) * DAY),
    }),
    'java.time.LocalTime': {
      ...temporalClass('LocalTime', FORMATTERS.ISO_LOCAL_TIME, {
        of: (hour, minute, second, nano) =>
          Temporal.of('LocalTime', fieldsOf(TIME_FIELDS, [hour, minute, second, nano])),
      }),
      constants: { MIDNIGHT: new Temporal('LocalTime', 0n), NOON: new Temporal('LocalTime', DAY / 2n) },
    },
    'java.time.LocalDateTime': dateTimeClass('LocalDateTime', FORMATTERS.ISO_LOCAL_DATE_TIME),
    'java.time.OffsetDateTime': dateTimeClass('OffsetDateTime', FORMATTERS.ISO_OFFSET_DATE_TIME),
    'java.time.ZonedDateTime': dateTimeClass('ZonedDateTime', FORMATTERS.ISO_ZONED_DATE_TIME),
    'java.time.Duration': {
      methods: {
        ...forEachUnit('of', (unit) => (amount: unknown) => new Duration(needLong(amount) * unit)),
        of: (amount, unit) => new Duration(needLong(amount) * needUnit(unit).exactNanos),
        between: (start, end) => new Duration(needTemporal(start).until(needTemporal(end), UNITS.NANOS)),
        parse: (text) => Duration.parse(needText(text)),
      },
      constants: { ZERO: new Duration(0n) },
    },
    'java.time.ZoneId': { methods: { of: (id) => zoneId(needText(id)), systemDefault: defaultZone } },
    'java.time.ZoneOffset': {
      methods: {
        of: (id) => needOffset(zoneId(needText(id))),
        ofHours: (hours) => zoneOffset(needInt(hours) * 60),
      },
      constants: { UTC: zoneOffset(0) },
    },
    'java.time.Month': byName(MONTH_VALUES),
    'java.time.DayOfWeek': byName(DAY_VALUES),
    'java.time.temporal.ChronoUnit': { constants: UNITS },
    'java.time.format.DateTimeFormatter': {
      methods: { ofPattern: (pattern, _english) => ofPattern(needText(pattern)) },
      constants: FORMATTERS,
    },
  },
  methods: {
    ...TEMPORAL_METHODS,
    Duration: DURATION_METHODS,
    DateTimeFormatter: FORMATTER_METHODS,
    Month: NUMBERED_METHODS,
    DayOfWeek: NUMBERED_METHODS,
    ZoneId: { getId: (self: JavaZone) => self.id },
    ChronoUnit: { between: (self: Unit, start, end) => needTemporal(start).until(needTemporal(end), self) },
  },
};
