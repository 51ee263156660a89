import { PATTERN_TOKEN, unquoted } from '../../../../base/date-time/read-date-time.js';
import { dateTimeFormat } from '../../../java/format-date.js';
import { raise } from '../../runtime/exceptions.js';
import { Opaque, wrongArgument } from '../../runtime/values.js';
import { daysIn, type Fields, fieldsFrom, isValid, OFFSET, readFields, ZONE } from './fields.js';
import { PARTS, Temporal, type TemporalKind } from './temporal.js';
import { type JavaZone, offsetId, padded, zoneId } from './zones.js';

const unsupportedField = (time: Temporal, field: string): never =>
  raise('java.time.DateTimeException', `Unsupported field: ${time.kind} has no ${field}`);

/** Java's DateTimeFormatter. */
export class Formatter extends Opaque {
  constructor(
    private readonly write: (time: Temporal) => string,
    private readonly read: (text: string) => Fields | undefined,
    private readonly zone?: JavaZone,
  ) {
    super('DateTimeFormatter');
  }

  withZone(zone: JavaZone): Formatter {
    return new Formatter(this.write, this.read, zone);
  }

  format(time: Temporal): string {
    const moves = this.zone && PARTS[time.kind].moment;
    return this.write(moves ? new Temporal('ZonedDateTime', time.nanos, this.zone) : time);
  }

  parse(text: string, kind: TemporalKind): Temporal {
    const refuse = (): never =>
      raise('java.time.format.DateTimeParseException', `Text '${text}' could not be parsed as a ${kind}`);
    const fields = this.read(text) ?? refuse();
    const offset = fields.offset === undefined ? undefined : zoneId(fields.offset);
    const region = fields.zone === undefined ? undefined : zoneId(fields.zone);
    const zone = kind === 'OffsetDateTime' ? offset : (region ?? offset ?? this.zone);
    const { date, time, moment } = PARTS[kind];
    const lacksDate = (date || moment) && [fields.year, fields.month, fields.day].includes(undefined);
    const lacksTime = (time || moment) && fields.hour === undefined;
    if (lacksDate || lacksTime || (moment && !zone) || !isValid(fields)) refuse();
    const read = Temporal.of(kind, fields, offset ?? zone);
    return read.zone ? new Temporal(kind, read.nanos, zone) : read;
  }
}

export const needFormatter = (value: unknown): Formatter =>
  value instanceof Formatter ? value : wrongArgument('a DateTimeFormatter', value);

function has(time: Temporal, token: string): boolean {
  if (/^[XxZzVO]/.test(token)) return time.zone !== undefined;
  if (/^[HhKkmsSna]/.test(token)) return PARTS[time.kind].time;
  return !/^[A-Za-z]/.test(token) || PARTS[time.kind].date;
}

function writeField(time: Temporal, token: string): string {
  if (!/^[A-Za-z]/.test(token)) return unquoted(token);
  if (!has(time, token)) unsupportedField(time, token);
  if (token[0] === 'S') return padded(time.fields.nano, 9).slice(0, token.length);
  if (token[0] === 'n') return padded(time.fields.nano, token.length);
  if (token === 'ZZZZZ') return offsetId(time.offset);
  const isId =
    token === 'VV' || (token[0] === 'z' && token.length < 4 && typeof time.zone?.zone === 'number');
  return isId ? String(time.zone) : dateTimeFormat({ ms: time.ms, zone: time.zone?.zone }, token);
}

/** A part in square brackets is left out where the value lacks one of its fields. */
function writePattern(time: Temporal, pattern: string): string {
  const open: string[][] = [[]];
  for (const token of pattern.match(PATTERN_TOKEN) ?? []) {
    if (token === '[') open.push([]);
    else if (token !== ']') open.at(-1)?.push(token);
    else {
      const optional = open.pop() ?? [];
      if (optional.every((each) => has(time, each))) open.at(-1)?.push(...optional);
    }
  }
  return open.flatMap((tokens) => tokens.map((token) => writeField(time, token))).join('');
}

/** In a pattern of the user's, 31 April is read as the 30th. */
function readPattern(text: string, pattern: string): Fields | undefined {
  const fields = readFields(text, pattern, true);
  const { year, month, day } = fields ?? {};
  return year && month && day && day <= 31 ? { ...fields, day: Math.min(day, daysIn(year, month)) } : fields;
}

export const ofPattern = (pattern: string): Formatter =>
  new Formatter(
    (time) => writePattern(time, pattern),
    (text) => readPattern(text, pattern),
  );

/** How each piece of an ISO 8601 form is written and read. */
const PIECES = {
  date: [(time) => writePattern(time, 'yyyy-MM-dd'), String.raw`(?<year>\d{4})-(?<month>\d\d)-(?<day>\d\d)`],
  T: [() => 'T', '[Tt]'],
  time: [
    (time) => (PARTS[time.kind].time ? time.timeText(/\.0{9}$|0{1,8}$/) : unsupportedField(time, 'time')),
    String.raw`(?<hour>\d\d):(?<minute>\d\d)(?::(?<second>\d\d)(?:\.(?<fraction>\d{1,9}))?)?`,
  ],
  offset: [(time) => writeField(time, 'XXX'), OFFSET],
  anyOffset: [(time) => writePattern(time, '[XXX]'), `${OFFSET}?`],
  anyRegion: [(time) => time.regionText, String.raw`(?:\[${ZONE}\])?`],
} satisfies Record<string, [(time: Temporal) => string, string]>;

function isoReader(pieces: (keyof typeof PIECES)[]): (text: string) => Fields | undefined {
  const source = `^${pieces.map((piece) => PIECES[piece][1]).join('')}$`;
  return (text) => {
    const found = new RegExp(source).exec(text)?.groups;
    return found && fieldsFrom(found);
  };
}

const iso = (...pieces: (keyof typeof PIECES)[]): Formatter =>
  new Formatter((time) => pieces.map((piece) => PIECES[piece][0](time)).join(''), isoReader(pieces));

export const FORMATTERS = {
  ISO_LOCAL_DATE: iso('date'),
  ISO_DATE: iso('date', 'anyOffset'),
  ISO_OFFSET_DATE: iso('date', 'offset'),
  ISO_LOCAL_TIME: iso('time'),
  ISO_TIME: iso('time', 'anyOffset'),
  ISO_LOCAL_DATE_TIME: iso('date', 'T', 'time'),
  ISO_OFFSET_DATE_TIME: iso('date', 'T', 'time', 'offset'),
  ISO_ZONED_DATE_TIME: iso('date', 'T', 'time', 'offset', 'anyRegion'),
  ISO_DATE_TIME: iso('date', 'T', 'time', 'anyOffset', 'anyRegion'),
  ISO_INSTANT: new Formatter(
    (time) =>
      PARTS[time.kind].moment ? String(new Temporal('Instant', time.nanos)) : unsupportedField(time, 'zone'),
    isoReader(['date', 'T', 'time', 'offset']),
  ),
  BASIC_ISO_DATE: new Formatter(
    (time) => writePattern(time, 'yyyyMMdd[XX]'),
    (text) => readFields(text, 'yyyyMMdd[XX]', true),
  ),
  RFC_1123_DATE_TIME: new Formatter(
    (time) => writePattern(time, 'EEE, d MMM yyyy HH:mm:ss XX').replace(/Z$/, 'GMT'),
    (text) => readFields(text.replace(/GMT$/, 'Z'), '[EEE, ]d MMM yyyy HH:mm[:ss] XX', true),
  ),
};
