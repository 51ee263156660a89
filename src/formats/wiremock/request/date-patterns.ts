import { readShift, readTruncation } from '../../../base/date-time/date-time.js';
import { dateReader, readDateTime } from '../../../base/date-time/read-date-time.js';
import type { DateMatch } from '../../../model/match-definition.js';
import type { Fields } from '../../reading/fields.js';
import { withoutEmpty } from '../../reading/native-spelling.js';
import { checkedAt, Unhonoured } from './unhonoured.js';

/** For `before`, `after` and `equalToDateTime`. @throws Unhonoured */
export function dateMatch(fields: Fields, key: string): DateMatch {
  const format = fields.text('actualFormat');
  if (format !== undefined) checkedAt(fields, 'actualFormat', () => dateReader(format));
  const truncate = truncationAt(fields, 'truncateActual');
  return withoutEmpty({ [key === 'equalToDateTime' ? 'at' : key]: boundOf(fields, key), format, truncate });
}

function truncationAt(fields: Fields, key: string): string | undefined {
  const name = fields.text(key);
  if (name === undefined || readTruncation(name)) return name;
  throw new Unhonoured(fields, key, 'is no truncation, such as first day of month');
}

function boundOf(fields: Fields, key: string): string {
  const written = fields.text(key) ?? '';
  const [amount, unit] = [fields.int('expectedOffset'), fields.text('expectedOffsetUnit')];
  const [truncation, truncatesLast] = [
    truncationAt(fields, 'truncateExpected'),
    fields.flag('applyTruncationLast'),
  ];
  if (readDateTime(written)) return written;
  const shift = amount !== undefined && unit ? `${amount} ${unit}` : written.replace(/^now ?/i, '');
  if (shift !== '' && !readShift(shift))
    throw new Unhonoured(fields, key, 'is neither a date in ISO 8601 nor one such as now +3 days');
  return ['now', ...(truncatesLast ? [shift, truncation] : [truncation, shift])].filter(Boolean).join(', ');
}
