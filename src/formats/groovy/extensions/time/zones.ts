import { offsetOf, readZone, systemZone, type Zone } from '../../../../base/date-time/date-time.js';
import { raise } from '../../runtime/exceptions.js';
import { JavaObject, wrongArgument } from '../../runtime/values.js';

export const MINUTE_MS = 60_000;
export const DAY_MS = 86_400_000;

export const padded = (value: number | bigint, length = 2): string => String(value).padStart(length, '0');

export const offsetId = (minutes: number): string =>
  minutes === 0
    ? 'Z'
    : `${minutes < 0 ? '-' : '+'}${padded(Math.trunc(Math.abs(minutes) / 60))}:${padded(Math.abs(minutes) % 60)}`;

/** A ZoneId, a ZoneOffset or a TimeZone. */
export class JavaZone extends JavaObject {
  constructor(
    readonly kind: 'ZoneId' | 'TimeZone',
    readonly id: string,
    readonly zone: Zone,
  ) {
    super();
  }

  get isOffset(): boolean {
    return /^(?:Z$|[+-])/.test(this.id);
  }

  toString(): string {
    return this.id;
  }
}

export const zoneOffset = (minutes: number): JavaZone => new JavaZone('ZoneId', offsetId(minutes), minutes);

export function zoneId(id: string): JavaZone {
  const zone = readZone(id) ?? raise('java.time.DateTimeException', `Unknown time-zone ID: ${id}`);
  return /^(?:Z$|[+-])/.test(id) ? zoneOffset(Number(zone)) : new JavaZone('ZoneId', id, zone);
}

export const defaultZone = (): JavaZone => zoneId(String(systemZone() || 'UTC'));

/** Java gives GMT for an ID that it does not know. */
export function timeZone(id: string): JavaZone {
  const zone = readZone(id) ?? 0;
  if (typeof zone === 'string' || id === 'UTC') return new JavaZone('TimeZone', id, zone);
  const offset = id.startsWith('GMT') ? zone : 0;
  return new JavaZone('TimeZone', offset === 0 ? 'GMT' : `GMT${offsetId(offset)}`, offset);
}

export const needZone = (value: unknown): JavaZone =>
  value instanceof JavaZone ? value : wrongArgument('a time zone', value);

/**
 * The moment at which a clock in the zone shows `wallMs`. A time that the clocks skip moves on by the gap.
 * One that they show twice has the `preferred` offset, or else is the first.
 */
export function momentOf(wallMs: number, zone: Zone, preferred?: number): number {
  const offsetAt = (ms: number): number => offsetOf({ ms, zone });
  const before = offsetAt(wallMs - DAY_MS);
  const fits = (offset: number): boolean => offsetAt(wallMs - offset * MINUTE_MS) === offset;
  return wallMs - ([preferred ?? before, before, offsetAt(wallMs + DAY_MS)].find(fits) ?? before) * MINUTE_MS;
}
