import type * as Utc from '@date-fns/utc/date/mini';
import type * as DateFns from 'date-fns/addMonths';
import { parseDuration } from '../../model/duration.js';
import { lazyModule } from '../../base/lazy-module.js';

const utc = lazyModule<typeof Utc>('@date-fns/utc/date/mini');
const dateFns = lazyModule<typeof DateFns>('date-fns/addMonths');

/** Makes date-fns work in UTC, whatever the machine's zone. */
export const inUtc = (value: Date | number | string): Date => new (utc().UTCDateMini)(value);

/** As milliseconds this is in 1973, and as seconds in the year 5138. */
const LEAST_MILLISECONDS = 1e11;
const ZONE = /(?:\dZ|\b(?:Z|UTC?|GMT|[ECMP][SD]T))\b|:\d\d(?:\.\d+)? ?(?:[AP]M )?[+-]\d/i;

/** A Unix time or a written date, which is in UTC unless it names a zone. */
export function readDate(given: string): Date | undefined {
  const text = given
    .trim()
    .replace(/^((?:19|20)\d\d)(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])$/, '$1-$2-$3')
    // An xs:date may have a zone, and still means that day.
    .replace(/^(\d{4}-\d\d-\d\d)(?:Z|[+-]\d\d:\d\d)$/, '$1');
  const date = new Date(timeOf(text));
  return Number.isNaN(date.getTime()) ? undefined : date;
}

function timeOf(text: string): number {
  if (/^\d{4}(-\d\d){0,2}$/.test(text) || ZONE.test(text)) return Date.parse(text);
  if (!/^-?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(text))
    return Date.parse(text + (/\dT\d/i.test(text) ? 'Z' : ' UTC'));
  const time = Number(text);
  return Math.abs(time) < LEAST_MILLISECONDS ? Math.round(time * 1000) : time;
}

const ISO_PERIOD = /^P(?=.)((?:[\d.]+[YMWD])*)(?:T((?:[\d.]+[HMS])+))?$/;
const LONG_UNIT = /(\d+(?:\.\d+)?) ?(years?|y|months?|mo|M|weeks?|w)(?![a-z]) ?/g;
const WEEK_MS = 7 * 24 * 3_600_000;

/** Takes a duration that may also have a sign, weeks, months and years. @throws if it is none. */
export function compileDateShift(period: string, direction: number): (date: Date) => Date {
  const [, minus, unsigned = ''] = /^(?:(-)|\+)?(.*)$/s.exec(period.trim()) ?? [];
  const [isIso, days = '', time = ''] = ISO_PERIOD.exec(unsigned) ?? [];
  const text = isIso ? days.replace(/[YWD]/g, (unit) => unit.toLowerCase()) + time.toLowerCase() : unsigned;
  let [months, ms] = [0, 0];
  const rest = text
    .replace(/(?<=\d ?)(?:day|hour|minute|min|second|sec)s?/g, (unit) => unit.charAt(0))
    .replace(LONG_UNIT, (_all, count: string, unit: string) => {
      if (unit.startsWith('w')) ms += Number(count) * WEEK_MS;
      else months += Number(count) * (unit.startsWith('y') ? 12 : 1);
      return '';
    });
  try {
    if (rest !== '' || text === '') ms += parseDuration(rest);
  } catch {
    throw new Error(`"${period}" is not a duration; write text such as 30m, 2h, 3d, 1w, 1M or 1y6M`);
  }
  if (!Number.isInteger(months))
    throw new Error(`months differ in length, so "${period}" must be whole months`);
  const sign = minus ? -direction : direction;
  return (date) => {
    const start = months === 0 ? date : dateFns().addMonths(date, sign * months, { in: inUtc });
    return new Date(start.getTime() + sign * ms);
  };
}
