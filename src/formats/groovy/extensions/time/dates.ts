// The classes from before java.time.
import { offsetOf, readZone } from '../../../../base/date-time/date-time.js';
import { PATTERN_TOKEN, unquoted } from '../../../../base/date-time/read-date-time.js';
import { simpleDateFormat } from '../../../java/format-date.js';
import { truth } from '../../runtime/comparison.js';
import { raise } from '../../runtime/exceptions.js';
import type { Extension } from '../../runtime/extension.js';
import { isWhole } from '../../runtime/numbers.js';
import { nowMs } from '../../runtime/run-state.js';
import { JavaObject, type Methods, needText, Opaque, wrongArgument } from '../../runtime/values.js';
import { MS, needLong, UNITS } from './amounts.js';
import { isValid, readFields, wallMsOf } from './fields.js';
import { needTemporal, Temporal, type TemporalKind } from './temporal.js';
import { inZone } from './temporal-methods.js';
import { DAY_MS, defaultZone, type JavaZone, momentOf, needZone, timeZone, zoneId } from './zones.js';

const defaultTimeZone = (): JavaZone => timeZone(defaultZone().id);

/** Short names that a date may carry, and their offsets in hours. */
const ZONE_NAMES: Record<string, number> = {
  CET: 1,
  CEST: 2,
  EET: 2,
  EEST: 3,
  BST: 1,
  EST: -5,
  EDT: -4,
  CST: -6,
  CDT: -5,
  MST: -7,
  MDT: -6,
  PST: -8,
  PDT: -7,
};

class SimpleDateFormat extends Opaque {
  isLenient = true;

  constructor(
    pattern: unknown,
    public zone = defaultTimeZone(),
  ) {
    super('SimpleDateFormat', needText(pattern));
  }

  format(ms: number): string {
    if (Math.abs(ms) > 8e15) throw new RangeError(`${ms} milliseconds is too far from 1970 for a Date`);
    const { id, zone } = this.zone;
    return this.text.replace(PATTERN_TOKEN, (token, letter?: string) => {
      if (!letter) return unquoted(token);
      if (!'GyYMLwWDdFEuaHkKhmsSzZX'.includes(letter))
        raise('java.lang.IllegalArgumentException', `Illegal pattern character '${letter}'`);
      return letter === 'z' && id === 'GMT' && token.length < 4 ? id : simpleDateFormat({ ms, zone }, token);
    });
  }

  parse(text: string): JavaDate {
    const refuse = (): never => raise('java.text.ParseException', `Unparseable date: "${text}"`);
    const fields = readFields(text, this.text, false) ?? refuse();
    if (!this.isLenient && !isValid(fields)) refuse();
    const name = fields.offset ?? fields.zone;
    const stated =
      name &&
      (Object.hasOwn(ZONE_NAMES, name) ? Number(ZONE_NAMES[name]) * 60 : (readZone(name) ?? refuse()));
    const zone = stated ?? this.zone.zone;
    const wallMs = wallMsOf(fields) + (fields.nano ?? 0) / 1e6;
    if (Number.isNaN(wallMs)) refuse();
    // Of an hour that comes twice, this class takes the second.
    return new JavaDate(momentOf(wallMs, zone, offsetOf({ ms: wallMs + DAY_MS, zone })));
  }
}

export class JavaDate extends JavaObject {
  readonly kind = 'Date';

  constructor(public ms: number) {
    super();
  }

  as(kind: TemporalKind): Temporal {
    return inZone(kind, BigInt(this.ms) * MS, defaultZone());
  }

  /** Groovy counts in days here. */
  override operate(symbol: string, right: unknown): unknown {
    if (right instanceof JavaDate && symbol === '-')
      return Number(right.as('LocalDate').until(this.as('LocalDate'), UNITS.DAYS));
    if (!isWhole(right) || (symbol !== '+' && symbol !== '-')) return undefined;
    return new JavaDate(
      this.as('ZonedDateTime').plus(needLong(right) * (symbol === '+' ? 1n : -1n), UNITS.DAYS).ms,
    );
  }

  override compareTo(other: JavaDate): number {
    return Math.sign(this.ms - other.ms);
  }

  override asJson(): string {
    return new SimpleDateFormat("yyyy-MM-dd'T'HH:mm:ssZ", timeZone('GMT')).format(this.ms);
  }

  toString(): string {
    return new SimpleDateFormat('EEE MMM dd HH:mm:ss zzz yyyy').format(this.ms);
  }
}

export const msOf = (value: unknown): number => {
  if (value instanceof JavaDate) return value.ms;
  return isWhole(value) ? Number(needLong(value)) : wrongArgument('a Date or milliseconds', value);
};

const formatIn = (pattern: unknown, zone: unknown): SimpleDateFormat =>
  new SimpleDateFormat(pattern, zone === undefined ? undefined : needZone(zone));

const DATE_METHODS: Methods<JavaDate> = {
  getTime: (self) => BigInt(self.ms),
  setTime: (self, ms) => void (self.ms = msOf(ms)),
  format: (self, pattern, zone) => formatIn(pattern, zone).format(self.ms),
  before: (self, other) => self.ms < msOf(other),
  after: (self, other) => self.ms > msOf(other),
  next: (self) => self.operate('+', 1),
  previous: (self) => self.operate('-', 1),
  clearTime(self) {
    self.ms = Temporal.onClock('Instant', self.as('LocalDate').nanos, defaultZone()).ms;
    return self;
  },
  toInstant: (self) => self.as('Instant'),
  toLocalDate: (self) => self.as('LocalDate'),
  toLocalDateTime: (self) => self.as('LocalDateTime'),
};

const FORMAT_METHODS: Methods<SimpleDateFormat> = {
  format: (self, date) => self.format(msOf(date)),
  parse: (self, text) => self.parse(needText(text)),
  setTimeZone: (self, zone) => void (self.zone = needZone(zone)),
  setLenient: (self, value) => void (self.isLenient = truth(value)),
  toPattern: (self) => self.text,
};

const locale = (name: string): Opaque => new Opaque('Locale', name);

export const DATES: Extension = {
  classes: {
    'java.util.Date': {
      methods: {
        new: (ms) => new JavaDate(ms === undefined ? nowMs() : msOf(ms)),
        from: (instant) => new JavaDate(needTemporal(instant).ms),
        parse: (pattern, text, zone) => formatIn(pattern, zone).parse(needText(text)),
      },
    },
    'java.text.SimpleDateFormat': { methods: { new: (pattern, _english) => new SimpleDateFormat(pattern) } },
    'java.util.TimeZone': {
      methods: { getTimeZone: (id) => timeZone(String(id)), getDefault: defaultTimeZone },
    },
    // Names of months and days are English only.
    'java.util.Locale': { constants: { ENGLISH: locale('en'), US: locale('en_US'), ROOT: locale('') } },
  },
  methods: {
    Date: DATE_METHODS,
    SimpleDateFormat: FORMAT_METHODS,
    TimeZone: { getID: (self: JavaZone) => self.id, toZoneId: (self: JavaZone) => zoneId(self.id) },
    Locale: {},
  },
};
