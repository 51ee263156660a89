import { rememberRecent } from '../remember-recent.js';
import { atZone, type DateTime, readZone } from './date-time.js';

export type DateReader = (text: string) => DateTime | undefined;

export const MONTHS = 'January February March April May June July August September October November December';
/** Quoted text, a run of one letter, or any other character. */
export const PATTERN_TOKEN = /'(?:[^']|'')*'|([a-zA-Z])\1*|[^]/g;

export const unquoted = (token: string): string =>
  token === "''" ? "'" : token.replace(/^'(.*)'$/s, '$1').replaceAll("''", "'");

// A + in a query arrives as a space.
const OFFSET = '(?<offset>Z|[+ -]\\d\\d(?::?\\d\\d)?)';
const ZONE_NAME = '(?<zone>[A-Za-z][\\w/+:-]{0,40})';
const NUMBERS: Record<string, string> = {
  M: 'month',
  L: 'month',
  d: 'day',
  D: 'day',
  H: 'hour',
  k: 'hour',
  h: 'hour',
  K: 'hour',
  m: 'minute',
  s: 'second',
};

function fieldSource(run: string): string {
  const { 0: letter = '', length } = run;
  if (/[yuY]/.test(letter)) return `(?<year>\\d{${length === 2 ? 2 : 4}})`;
  if (/[ML]/.test(letter) && length > 2) return '(?<monthName>[A-Z][a-z]{2,8})';
  if (NUMBERS[letter]) return `(?<${NUMBERS[letter]}>\\d{${length > 1 ? length : '1,2'}})`;
  if (letter === 'S') return `(?<fraction>\\d{${length}})`;
  if (letter === 'E') return '[A-Z][a-z]{2,8}';
  if (letter === 'a') return '(?<half>[AP]M)';
  if (/[XxZ]/.test(letter)) return OFFSET;
  if (/[zVO]/.test(letter)) return ZONE_NAME;
  throw new Error(
    `"${run}" is not a date field; use fields such as yyyy, MM and dd, and put text in single quotes`,
  );
}

function fromFields(fields: Record<string, string | undefined>, usualZone?: number): DateTime | undefined {
  const { year = '', monthName, half, fraction = '', offset, zone: name } = fields;
  const [day, hour, minute, second] = [fields.day ?? 1, fields.hour, fields.minute, fields.second].map(
    (digits) => Number(digits ?? 0),
  ) as [number, number, number, number];
  const month = monthName
    ? MONTHS.split(' ').findIndex((each) => each.startsWith(monthName))
    : Number(fields.month ?? 1) - 1;
  const fullYear = Number(year) + (year.length === 2 ? 2000 : 0);
  const hours = half ? (hour % 12) + (half === 'PM' ? 12 : 0) : hour;
  const mostDays =
    (fields.month ?? monthName) ? new Date(Date.UTC(fullYear, month + 1, 0)).getUTCDate() : 366;
  if (
    !year ||
    month < 0 ||
    month > 11 ||
    day < 1 ||
    day > mostDays ||
    hours > 24 ||
    minute > 59 ||
    second > 59
  )
    return undefined;
  const wallMs = Date.UTC(fullYear, month, day, hours, minute, second, Number(`${fraction}000`.slice(0, 3)));
  const stated = (offset?.replace(' ', '+') ?? name) as string | undefined;
  const zone = stated === undefined ? usualZone : readZone(stated);
  if (stated !== undefined && zone === undefined) return undefined;
  return { ms: atZone(wallMs, zone).ms, zone: (name === undefined ? undefined : readZone(name)) ?? zone };
}

function readerOf(source: string, usualZone?: number): DateReader {
  const form = new RegExp(`^${source}$`);
  return (text) => {
    const fields = form.exec(text)?.groups;
    return fields && fromFields(fields, usualZone);
  };
}

function sourceOf(pattern: string): string {
  return pattern.replace(PATTERN_TOKEN, (token, letter?: string) => {
    if (token === '[' || token === ']') return token === '[' ? '(?:' : ')?';
    return letter ? fieldSource(token) : unquoted(token).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  });
}

/** Takes a pattern of Java's, such as `dd/MM/yyyy[ HH:mm]`, or `unix` or `epoch`. @throws for an unknown field. */
export const dateReader = rememberRecent((pattern): DateReader => {
  if (!/^(unix|epoch)$/i.test(pattern)) return readerOf(sourceOf(pattern));
  const [unitMs, form] = /^u/i.test(pattern) ? [1000, /^-?\d{1,12}$/] : [1, /^-?\d{1,15}$/];
  return (text) => (form.test(text) ? { ms: Number(text) * unitMs, zone: 0 } : undefined);
});

const ISO_TIME = `[Tt]${sourceOf('HH:mm')}(?::${sourceOf('ss')}(?:\\.(?<fraction>\\d{1,9}))?)?`;
const USUAL_READERS = [
  readerOf(`${sourceOf('yyyy[-MM[-dd')}(?:${ISO_TIME}(?:${OFFSET}(?:\\[${ZONE_NAME}\\])?)?)?)?)?`),
  readerOf(`${sourceOf('[EEE, ]d MMM yyyy HH:mm[:ss] ')}(?:GMT|${OFFSET})`, 0),
  readerOf(sourceOf('EEEE, dd-MMM-yy HH:mm:ss z')),
  readerOf(sourceOf('EEE MMM [ ]d HH:mm:ss yyyy'), 0),
];

/** Takes ISO 8601, from a year alone to a time with a zone, and the three forms of HTTP. */
export const readDateTime: DateReader = (text) =>
  USUAL_READERS.reduce<DateTime | undefined>((found, read) => found ?? read(text), undefined);
