import {
  type DateTime,
  readShift,
  readTruncation,
  readZone,
  systemZone,
  wallClock,
  type Zone,
} from '../../../../base/date-time/date-time.js';
import { dateReader, readDateTime } from '../../../../base/date-time/read-date-time.js';
import { dateTimeFormat } from '../../../java/format-date.js';
import { isNull, JavaDate, neededText, textOf } from '../../../java/values.js';
import { type Helper, type Helpers, inlineError } from './helper.js';
import { unlessEmpty } from './text.js';

type Style = 'full' | 'long' | 'medium' | 'short';
const styleOf = (name: unknown): Style | undefined =>
  /^(full|long|medium|short)$/.test(textOf(name)) ? (name as Style) : undefined;

function zoneOf(name: unknown): Zone | undefined {
  const zone = isNull(name) ? undefined : readZone(textOf(name));
  if (zone === undefined && !isNull(name)) throw new Error(`there is no time zone ${textOf(name)}`);
  return zone;
}

/** WireMock shifts in UTC, whatever the zone. */
function shifted({ ms, zone }: DateTime, offset: string): DateTime {
  if (/^now$/i.test(offset)) return { ms, zone };
  const shift = readShift(offset.replace(/^\S+ (?=\S+ )/, ''));
  if (shift) return { ms: shift({ ms }).ms, zone };
  throw new Error(
    `"${offset}" is no offset; write a number of seconds, minutes, hours, days, months or years`,
  );
}

const date: Helper = (value, { hash: { format, offset, timezone } }) => {
  const time = value instanceof JavaDate ? value.time : { ms: Date.now(), zone: zoneOf(timezone) };
  return new JavaDate(shifted(time, textOf(offset ?? 'now')), isNull(format) ? undefined : textOf(format));
};

const dateFormat: Helper = (value, { params, hash }) => {
  if (!(value instanceof JavaDate)) throw new TypeError('its value must be a date, as from now or parseDate');
  const time = { ms: value.time.ms, zone: zoneOf(hash.tz) ?? systemZone() };
  const pattern = textOf(params[0] ?? hash.format ?? 'medium');
  const dateStyle = styleOf(pattern);
  if (!dateStyle) return dateTimeFormat(time, pattern);
  const locale = textOf(params[1] ?? hash.locale ?? 'en_US').replaceAll('_', '-');
  const options = { dateStyle, timeStyle: styleOf(hash.time), timeZone: 'UTC' };
  return wallClock(time).toLocaleString(locale, options).replaceAll('\u202f', ' ');
};

export const DATE_HELPERS: Helpers = {
  date,
  now: (_, use) => date(undefined, use),
  parseDate(value, { hash: { format } }) {
    const time = (isNull(format) ? readDateTime : dateReader(textOf(format)))(neededText(value));
    if (!time || (isNull(format) && time.zone === undefined)) return undefined;
    return new JavaDate(/^(unix|epoch)$/i.test(textOf(format)) ? { ms: time.ms } : time);
  },
  truncateDate(value, { params: [name] }) {
    if (isNull(name))
      return inlineError('Truncation type must be specified as the first parameter to truncateDate');
    if (!(value instanceof JavaDate))
      return inlineError('A date object must be passed to the truncateDate helper');
    const truncate = readTruncation(textOf(name));
    if (!truncate)
      throw new Error(`"${textOf(name)}" is no truncation; write one such as first day of month`);
    return new JavaDate(truncate({ ms: value.time.ms, zone: value.time.zone ?? systemZone() }));
  },
  dateFormat: unlessEmpty(dateFormat),
};
