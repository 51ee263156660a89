// This folder also runs inside the isolate, so it uses no Node API.
import { type DateTime, offsetOf, wallClock } from '../../base/date-time/date-time.js';
import { MONTHS, PATTERN_TOKEN, unquoted } from '../../base/date-time/read-date-time.js';

const DAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday';
const DAY_MS = 86_400_000;

const padded = (value: number, length: number): string => String(value).padStart(length, '0');
const nameAt = (names: string, at: number, length: number): string =>
  names.split(' ')[at]?.slice(0, length > 3 ? undefined : 3) ?? '';

/** `+02` for a length of 1, `+0200` for 2 and `+02:00` for 3. */
function offsetText(minutes: number, length: number): string {
  const hours = `${minutes < 0 ? '-' : '+'}${padded(Math.trunc(Math.abs(minutes) / 60), 2)}`;
  return length === 1 ? hours : `${hours}${length > 2 ? ':' : ''}${padded(Math.abs(minutes) % 60, 2)}`;
}

function zoneName(time: DateTime, length: number): string {
  const { ms, zone = 0 } = time;
  if (zone === 0) return length > 3 ? 'Coordinated Universal Time' : 'UTC';
  const byOffset = `GMT${offsetText(offsetOf(time), 3)}`;
  if (typeof zone === 'number') return byOffset;
  // Each kind of English abbreviates only the zones near it.
  const names = ['en-US', 'en-GB', 'en-AU', 'en-IN'].map(
    (locale) =>
      new Intl.DateTimeFormat(locale, { timeZone: zone, timeZoneName: length > 3 ? 'long' : 'short' })
        .formatToParts(ms)
        .at(-1)?.value,
  );
  return names.find((name) => !/\d/.test(name ?? '')) ?? byOffset;
}

/** Weeks are those of the United States: they begin on Sunday, and the first has 1 January in it. */
function numberOf(letter: string, wall: Date): number | undefined {
  const [year, day, weekday, hour] = [
    wall.getUTCFullYear(),
    wall.getUTCDate(),
    wall.getUTCDay(),
    wall.getUTCHours(),
  ];
  const saturday = new Date(wall.getTime() + (6 - weekday) * DAY_MS);
  const dayOfYear = (date: Date): number =>
    Math.floor((date.getTime() - Date.UTC(date.getUTCFullYear(), 0, 0)) / DAY_MS);
  const numbers: Record<string, number> = {
    y: year,
    Y: saturday.getUTCFullYear(),
    M: wall.getUTCMonth() + 1,
    L: wall.getUTCMonth() + 1,
    w: Math.ceil(dayOfYear(saturday) / 7),
    W: Math.ceil((day + 6 - weekday) / 7),
    D: dayOfYear(wall),
    d: day,
    F: Math.ceil(day / 7),
    u: weekday || 7,
    H: hour,
    k: hour || 24,
    K: hour % 12,
    h: hour % 12 || 12,
    m: wall.getUTCMinutes(),
    s: wall.getUTCSeconds(),
    S: wall.getUTCMilliseconds(),
  };
  return numbers[letter];
}

function simpleField(letter: string, length: number, time: DateTime, wall: Date): string {
  if (/[ML]/.test(letter) && length > 2) return nameAt(MONTHS, wall.getUTCMonth(), length);
  const number = numberOf(letter, wall);
  if (number !== undefined)
    return padded(/[yY]/.test(letter) && length === 2 ? number % 100 : number, length);
  if (letter === 'E') return nameAt(DAYS, wall.getUTCDay(), length);
  if (letter === 'a') return wall.getUTCHours() < 12 ? 'AM' : 'PM';
  if (letter === 'G') return 'AD';
  if (letter === 'z') return zoneName(time, length);
  if (letter === 'Z') return offsetText(offsetOf(time), 2);
  if (letter === 'X') return offsetOf(time) === 0 ? 'Z' : offsetText(offsetOf(time), length);
  throw new Error(`"${letter}" is not a date field; put text in single quotes`);
}

/** Where `DateTimeFormatter` reads a letter otherwise than `SimpleDateFormat`. */
function modernField(letter: string, length: number, time: DateTime, wall: Date): string {
  if (letter === 'S') return padded(wall.getUTCMilliseconds(), 3).padEnd(length, '0').slice(0, length);
  if (letter === 'x') return offsetText(offsetOf(time), length);
  if (letter === 'Q') return padded(Math.floor(wall.getUTCMonth() / 3) + 1, length);
  return simpleField(letter === 'u' ? 'y' : letter, length, time, wall);
}

const formatter =
  (field: typeof simpleField) =>
  (time: DateTime, pattern: string): string => {
    const wall = wallClock(time);
    return pattern.replace(PATTERN_TOKEN, (token, letter?: string) =>
      letter ? field(letter, token.length, time, wall) : unquoted(token),
    );
  };

export const simpleDateFormat = formatter(simpleField);
export const dateTimeFormat = formatter(modernField);
