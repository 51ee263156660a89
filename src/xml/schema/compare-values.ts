import type { SimpleType } from './components.js';

const DAY = 86_400;
/** A time without a zone may lie this many seconds to either side. */
const WIDEST_ZONE = 14 * 3600;
/** One duration is longer than another only if it is so from the first of each of these months. */
const DURATION_STARTS = [
  [1696, 9],
  [1697, 2],
  [1903, 3],
  [1903, 7],
] as const;

/** What makes a dateTime of each kind of value: the text before it, and the text before its zone. */
const AS_DATE_TIME: Record<string, readonly [string, string]> = {
  dateTime: ['', ''],
  date: ['', 'T00:00:00'],
  time: ['2000-01-01T', ''],
  gYear: ['', '-01-01T00:00:00'],
  gYearMonth: ['', '-01T00:00:00'],
  gMonth: ['2000-', '-01T00:00:00'],
  gMonthDay: ['2000-', 'T00:00:00'],
  gDay: ['2000-01-', 'T00:00:00'],
};

/** Of two well-formed values of an atomic type: negative, zero or positive, or NaN if neither comes first. */
export function compareValues(one: string, other: string, { primitive }: SimpleType): number {
  if (one === other) return 0;
  const by = <T>(read: (text: string) => T): [T, T] => [read(one), read(other)];
  const same = (read: (text: string) => unknown): number => (read(one) === read(other) ? 0 : NaN);
  switch (primitive) {
    case 'integer':
    case 'decimal':
      return compareDecimals(one, other);
    case 'float':
    case 'double': {
      const round = primitive === 'float' ? Math.fround : Number;
      const [first, second] = by((text) => round(Number(text.replace('INF', 'Infinity'))));
      return first === second ? 0 : first - second;
    }
    case 'boolean':
      return same((text) => text === 'true' || text === '1');
    case 'hexBinary':
      return same((text) => text.toUpperCase());
    case 'base64Binary':
      return same((text) => text.replaceAll(' ', ''));
    case 'duration':
      return agreed(
        DURATION_STARTS.map(([year, month]) => endOf(one, year, month) - endOf(other, year, month)),
      );
    default: {
      const [first, second] = by((text) => momentOf(text, primitive));
      if (!first || !second) return NaN;
      const gap = first.seconds - second.seconds + (first.fraction - second.fraction);
      return first.zoned === second.zoned ? gap : agreed([gap - WIDEST_ZONE, gap + WIDEST_ZONE]);
    }
  }
}

/** Undefined for a type that is no date or time, and for a day that its month lacks. */
export function momentOf(
  value: string,
  primitive: string,
): { seconds: number; fraction: number; zoned: boolean } | undefined {
  const around = AS_DATE_TIME[primitive];
  if (!around) return undefined;
  const [, local = '', zone] = /^(.*?)(Z|[+-]\d\d:\d\d)?$/.exec(value) ?? [];
  const fields = /^(-?\d+)-(\d+)-(\d+)T(\d+):(\d+):(\d+)(\.\d+)?$/.exec(
    around[0] + local.replace(/^--+|--$/g, '') + around[1],
  );
  if (!fields) return undefined;
  const [, year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0] = fields.map(Number);
  const midnight = startOfMonth(year, month) + (day - 1) * DAY;
  if (midnight >= startOfMonth(year, month + 1)) return undefined;
  const offset = zone && zone !== 'Z' ? Number(zone.slice(0, 3)) * 60 + Number(zone[0] + zone.slice(4)) : 0;
  return {
    seconds: midnight + hour * 3600 + (minute - offset) * 60 + second,
    fraction: Number(fields[7] ?? 0),
    zoned: zone !== undefined,
  };
}

/** In seconds. The calendar repeats every 400 years, which keeps any year within the reach of `Date`. */
function startOfMonth(year: number, month: number): number {
  const months = year * 12 + month - 1;
  const cycles = Math.floor(months / 4800);
  return Date.UTC(2000, months - cycles * 4800) / 1000 + (cycles - 5) * 146_097 * DAY;
}

function endOf(duration: string, year: number, month: number): number {
  const sign = duration.startsWith('-') ? -1 : 1;
  const [, years = 0, months = 0, days = 0, hours = 0, minutes = 0, seconds = 0] = Array.from(
    /P(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?/.exec(duration) ?? [],
    (amount) => sign * Number(amount ?? 0),
  );
  const start = startOfMonth(year + years, month + months) - startOfMonth(year, month);
  return start + days * DAY + hours * 3600 + minutes * 60 + seconds;
}

function agreed(orders: readonly number[]): number {
  const [first = NaN, ...others] = new Set(orders.map(Math.sign));
  return others.length > 0 ? NaN : first;
}

function compareDecimals(one: string, other: string): number {
  const [first, second] = [one, other].map((text) => /^([+-]?)(\d*)\.?(\d*)$/.exec(text));
  if (!first || !second) return Number(one) - Number(other);
  const places = Math.max(first[3]?.length ?? 0, second[3]?.length ?? 0);
  const scaled = ([, sign, whole, fraction = '']: RegExpExecArray): bigint =>
    BigInt(`${sign}0${whole}${fraction.padEnd(places, '0')}`);
  return Number(scaled(first) - scaled(second));
}
