// Reading a date by one of Java's patterns, for SimpleDateFormat and for DateTimeFormatter.
import { MONTHS, PATTERN_TOKEN, unquoted } from '../../../../base/date-time/read-date-time.js';

export interface Fields {
  year?: number;
  /** From 1. */
  month?: number;
  day?: number;
  hour?: number;
  minute?: number;
  second?: number;
  nano?: number;
  /** As written. */
  offset?: string;
  zone?: string;
}

export const daysIn = (year: number, month: number): number =>
  new Date(wallMsOf({ year, month: month + 1, day: 0 })).getUTCDate();

/** A field that is too large carries into the next. `nano` is left out. */
export function wallMsOf({
  year = 1970,
  month = 1,
  day = 1,
  hour = 0,
  minute = 0,
  second = 0,
}: Fields): number {
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return date.setUTCHours(hour, minute, second);
}

export function isValid({
  year = 1970,
  month = 1,
  day = 1,
  hour = 0,
  minute = 0,
  second = 0,
  nano = 0,
}: Fields): boolean {
  const isDate = month >= 1 && month <= 12 && day >= 1 && day <= daysIn(year, month);
  return (
    isDate &&
    Math.min(hour, minute, second, nano) >= 0 &&
    hour < 24 &&
    Math.max(minute, second) < 60 &&
    nano < 1e9
  );
}

const NUMBERS: Record<string, string> = {
  y: 'year',
  Y: 'year',
  M: 'month',
  L: 'month',
  d: 'day',
  D: 'dayOfYear',
  H: 'hour',
  K: 'hour',
  h: 'clockHour',
  k: 'clockHourOfDay',
  m: 'minute',
  s: 'second',
  S: 'fraction',
};

export const OFFSET = String.raw`(?<offset>Z|[+-]\d\d(?::?\d\d)?)`;
export const ZONE = String.raw`(?<zone>[A-Za-z][\w/+:-]*|[+-]\d\d:?\d\d)`;

const numberName = (token: string, isModern: boolean): string | undefined =>
  /^(?:MMM|LLL)/.test(token) ? undefined : NUMBERS[isModern && token[0] === 'u' ? 'y' : token.charAt(0)];

function sourceOf(token: string, next: string, isModern: boolean): string {
  const { length } = token;
  const name = numberName(token, isModern);
  if (name) {
    // SimpleDateFormat minds the width only where another number follows at once.
    const isFixed = isModern ? length > 1 || name === 'fraction' : numberName(next, false) !== undefined;
    const group = name === 'year' && length <= 2 ? 'shortYear' : name;
    return `(?<${group}>\\d${isFixed ? `{${length}}` : '+'})`;
  }
  if (isModern && (token === '[' || token === ']')) return token === '[' ? '(?:' : ')?';
  if (!/^[a-z]/i.test(token)) return unquoted(token).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  if (/[ML]/.test(token)) return '(?<monthName>[A-Za-z]{3,9})';
  if (token[0] === 'E') return '[A-Za-z]{3,9}';
  if (token[0] === 'a') return '(?<half>[AaPp][Mm])';
  if (/[Xx]/.test(token) || (isModern && token[0] === 'Z')) return OFFSET;
  if (/[zZV]/.test(token)) return ZONE;
  throw new RangeError(`reading the date field ${token} is not supported; use y M d D H h m s S a E z Z X`);
}

/** Undefined when the text does not fit. SimpleDateFormat leaves the rest of a text unread. */
export function readFields(text: string, pattern: string, isModern: boolean): Fields | undefined {
  const tokens = pattern.match(PATTERN_TOKEN) ?? [];
  const source = tokens.map((token, at) => sourceOf(token, tokens[at + 1] ?? '', isModern)).join('');
  const match = new RegExp(`^${source}${isModern ? '$' : ''}`).exec(text);
  return match ? fieldsFrom(match.groups ?? {}, isModern) : undefined;
}

export function fieldsFrom(found: Record<string, string | undefined>, isModern = true): Fields | undefined {
  const number = (name: string): number | undefined =>
    found[name] === undefined ? undefined : Number(found[name]);
  const { shortYear, monthName, half, fraction, offset, zone } = found;
  const names = MONTHS.toLowerCase().split(' ');
  const month = monthName
    ? names.findIndex((name) => name.startsWith(monthName.toLowerCase())) + 1
    : number('month');
  if (monthName && month === 0) return undefined;
  const [clockHour, clockHourOfDay, dayOfYear] = ['clockHour', 'clockHourOfDay', 'dayOfYear'].map(number);
  const hour = number('hour') ?? (clockHour && clockHour % 12) ?? (clockHourOfDay && clockHourOfDay % 24);
  const year =
    shortYear?.length === 2 ? fullYear(Number(shortYear), isModern) : (number('shortYear') ?? number('year'));
  const date = dayOfYear === undefined ? undefined : new Date(wallMsOf({ year, day: dayOfYear }));
  return {
    year,
    month: date ? date.getUTCMonth() + 1 : month,
    day: date?.getUTCDate() ?? number('day'),
    hour: half?.toUpperCase() === 'PM' && (hour ?? 0) < 12 ? (hour ?? 0) + 12 : hour,
    minute: number('minute'),
    second: number('second'),
    // To SimpleDateFormat, S is a number of milliseconds.
    nano: isModern ? Number((fraction ?? '').padEnd(9, '0')) : Number(fraction ?? 0) * 1e6,
    offset,
    zone,
  };
}

/** SimpleDateFormat looks 80 years back and 20 ahead. */
function fullYear(twoDigits: number, isModern: boolean): number {
  const year = 2000 + twoDigits;
  return !isModern && year > new Date().getUTCFullYear() + 20 ? year - 100 : year;
}
