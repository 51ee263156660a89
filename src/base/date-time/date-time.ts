// This folder also runs inside the isolate, so it uses no Node API.
import { rememberRecent } from '../remember-recent.js';

/** Minutes east of UTC, or a name such as `Europe/Paris`. */
export type Zone = number | string;

/** Without a zone it is a reading of a wall clock, and `ms` counts as if that hung in UTC. */
export interface DateTime {
  readonly ms: number;
  readonly zone?: Zone;
}

const MINUTE_MS = 60_000;
const UNIT_MS: Record<string, number> = { seconds: 1000, minutes: MINUTE_MS, hours: 60 * MINUTE_MS };

let ownZone: Zone | undefined;
export const systemZone = (): Zone => (ownZone ??= new Intl.DateTimeFormat().resolvedOptions().timeZone ?? 0);

const offsetFormat = rememberRecent(
  (timeZone) => new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' }),
);

function readOffset(text: string): number | undefined {
  if (/^(Z|GMT|UTC?)$/i.test(text)) return 0;
  const [, sign, hours, minutes = 0] = /^(?:GMT|UTC?)?([+-])(\d\d?)(?::?(\d\d))?(?::\d\d)?$/.exec(text) ?? [];
  return sign ? Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) : undefined;
}

/** Takes an offset or a name. Undefined if there is no such zone. */
export function readZone(text: string): Zone | undefined {
  try {
    return readOffset(text) ?? (offsetFormat(text) && text);
  } catch {
    return undefined;
  }
}

/** In minutes. */
export function offsetOf({ ms, zone = 0 }: DateTime): number {
  if (typeof zone === 'number') return zone;
  return zone === 'UTC' ? 0 : (readOffset(offsetFormat(zone).format(ms).split(' ').at(-1) ?? '') ?? 0);
}

/** A date whose UTC fields are what a clock in the zone shows. */
export const wallClock = (time: DateTime): Date => new Date(time.ms + offsetOf(time) * MINUTE_MS);

/** The moment at which a clock in the zone shows `wallMs`. */
export function atZone(wallMs: number, zone: Zone | undefined): DateTime {
  const guess = wallMs - offsetOf({ ms: wallMs, zone }) * MINUTE_MS;
  return { ms: wallMs - offsetOf({ ms: guess, zone }) * MINUTE_MS, zone };
}

export type DateStep = (time: DateTime) => DateTime;

const onCalendar =
  (change: (year: number, month: number, day: number, wallMs: number) => number): DateStep =>
  (time) => {
    const wall = wallClock(time);
    const changed = change(wall.getUTCFullYear(), wall.getUTCMonth(), wall.getUTCDate(), wall.getTime());
    return atZone(changed, time.zone);
  };

/** Takes text such as `+3 days`. A month after 31 January is the last of February. */
export function readShift(text: string): DateStep | undefined {
  const [, count, unit] =
    /^([+-]?\d{1,10}) (seconds|minutes|hours|days|months|years)$/.exec(text.toLowerCase()) ?? [];
  if (unit === undefined) return undefined;
  const amount = Number(count);
  const unitMs = UNIT_MS[unit];
  if (unitMs) return ({ ms, zone }) => ({ ms: ms + amount * unitMs, zone });
  return onCalendar((year, month, day, wallMs) => {
    const timeOfDay = wallMs - Date.UTC(year, month, day);
    if (unit === 'days') return Date.UTC(year, month, day + amount) + timeOfDay;
    const later = month + amount * (unit === 'years' ? 12 : 1);
    return Math.min(Date.UTC(year, later, day), Date.UTC(year, later + 1, 0)) + timeOfDay;
  });
}

const downTo = (unitMs: number): DateStep => onCalendar((...[, , , ms]) => Math.floor(ms / unitMs) * unitMs);

export const TRUNCATIONS: ReadonlyMap<string, DateStep> = new Map([
  ['first second of minute', downTo(MINUTE_MS)],
  ['first minute of hour', downTo(60 * MINUTE_MS)],
  ['first hour of day', onCalendar((year, month, day) => Date.UTC(year, month, day))],
  ['first day of month', onCalendar((year, month) => Date.UTC(year, month, 1))],
  ['first day of next month', onCalendar((year, month) => Date.UTC(year, month + 1, 1))],
  ['last day of month', onCalendar((year, month) => Date.UTC(year, month + 1, 0))],
  ['first day of year', onCalendar((year) => Date.UTC(year, 0, 1))],
  ['first day of next year', onCalendar((year) => Date.UTC(year + 1, 0, 1))],
  ['last day of year', onCalendar((year) => Date.UTC(year, 11, 31))],
]);

export const readTruncation = (text: string): DateStep | undefined =>
  TRUNCATIONS.get(text.toLowerCase().replaceAll('_', ' '));
