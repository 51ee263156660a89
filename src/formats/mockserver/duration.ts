import type { Fields } from '../reading/fields.js';

const UNITS = new Map(
  Object.entries({
    NANOSECONDS: 'ns',
    MICROSECONDS: 'us',
    MILLISECONDS: 'ms',
    SECONDS: 's',
    MINUTES: 'm',
    HOURS: 'h',
    DAYS: 'd',
  }),
);

/** Reads `{ timeUnit, [amountKey] }`. Undefined: no time at all. */
export function durationOf(fields: Fields, amountKey: string): string | undefined {
  const amount = fields.int(amountKey) ?? 0;
  const unit = UNITS.get(fields.text('timeUnit')?.toUpperCase() ?? 'MILLISECONDS');
  if (unit === undefined) return fields.fail('timeUnit', `must be one of ${[...UNITS.keys()].join(', ')}`);
  return amount > 0 ? `${amount}${unit}` : undefined;
}

export const delayOf = (owner: Fields, key = 'delay'): string | undefined =>
  durationOf(owner.object(key), 'value');
