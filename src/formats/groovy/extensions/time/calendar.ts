import type { Extension } from '../../runtime/extension.js';
import { nowMs } from '../../runtime/run-state.js';
import { JavaObject, type Methods, needInt } from '../../runtime/values.js';
import { DAY, floorDiv, MS, needLong, type Unit, UNITS } from './amounts.js';
import { JavaDate, msOf } from './dates.js';
import { type Fields, wallMsOf } from './fields.js';
import { Temporal } from './temporal.js';
import { defaultZone, needZone } from './zones.js';

interface CalendarField {
  /** Java's constants for it. */
  names: string[];
  unit: Unit;
  get(time: Temporal): number;
}

const field = (names: string, unit: Unit, get: CalendarField['get']): CalendarField => ({
  names: names.split(' '),
  unit,
  get,
});
const daysSince = (time: Temporal, start: Fields): number =>
  Number(floorDiv(time.wall - BigInt(wallMsOf(start)) * MS, DAY));

/** By the value of their constants. Months count from 0, and days of the week from Sunday. */
const FIELDS = new Map([
  [1, field('YEAR', UNITS.YEARS, ({ fields }) => fields.year)],
  [2, field('MONTH', UNITS.MONTHS, ({ fields }) => fields.month - 1)],
  [5, field('DATE DAY_OF_MONTH', UNITS.DAYS, ({ fields }) => fields.day)],
  [6, field('DAY_OF_YEAR', UNITS.DAYS, (time) => daysSince(time, { year: time.fields.year }) + 1)],
  [7, field('DAY_OF_WEEK', UNITS.DAYS, (time) => (((daysSince(time, { day: 4 }) % 7) + 7) % 7) + 1)],
  [10, field('HOUR', UNITS.HOURS, ({ fields }) => fields.hour % 12)],
  [11, field('HOUR_OF_DAY', UNITS.HOURS, ({ fields }) => fields.hour)],
  [12, field('MINUTE', UNITS.MINUTES, ({ fields }) => fields.minute)],
  [13, field('SECOND', UNITS.SECONDS, ({ fields }) => fields.second)],
  [14, field('MILLISECOND', UNITS.MILLIS, ({ fields }) => fields.nano / 1e6)],
]);

function fieldNumbered(number: unknown): CalendarField {
  const found = FIELDS.get(needInt(number));
  if (found) return found;
  throw new RangeError(
    `the Calendar field ${needInt(number)} is not supported; use a constant such as Calendar.DATE`,
  );
}

class Calendar extends JavaObject {
  readonly kind = 'Calendar';

  constructor(public time: Temporal) {
    super();
  }

  moveTo(ms: number, zone = this.time.zone): void {
    this.time = new Temporal('ZonedDateTime', BigInt(ms) * MS, zone);
  }

  override compareTo(other: Calendar): number {
    return Math.sign(this.time.ms - other.time.ms);
  }

  toString(): string {
    throw new TypeError('a Calendar has no text; format its time');
  }
}

const METHODS: Methods<Calendar> = {
  get: (self, which) => fieldNumbered(which).get(self.time),
  add: (self, which, amount) =>
    void (self.time = self.time.plus(needLong(amount), fieldNumbered(which).unit)),
  set(self, which, value) {
    const found = fieldNumbered(which);
    const [{ time }, { unit }] = [self, found];
    const steps = BigInt(needInt(value) - found.get(time));
    self.time =
      unit.nanos === undefined ? time.plus(steps, unit) : time.atWall(time.wall + steps * unit.nanos);
  },
  getTime: (self) => new JavaDate(self.time.ms),
  setTime: (self, date) => self.moveTo(msOf(date)),
  getTimeInMillis: (self) => BigInt(self.time.ms),
  setTimeInMillis: (self, ms) => self.moveTo(msOf(ms)),
  setTimeZone: (self, zone) => self.moveTo(self.time.ms, needZone(zone)),
};

const create = (zone: unknown): Calendar =>
  new Calendar(new Temporal('ZonedDateTime', BigInt(nowMs()) * MS, needZone(zone ?? defaultZone())));

export const CALENDAR: Extension = {
  classes: {
    'java.util.Calendar': {
      methods: { getInstance: create },
      constants: Object.fromEntries(
        [...FIELDS].flatMap(([number, { names }]) => names.map((name) => [name, number])),
      ),
    },
  },
  methods: { Calendar: METHODS },
};
