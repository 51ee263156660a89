import type { Fields } from '../../reading/fields.js';
import { wholeTextRegex } from '../../reading/foreign-regex.js';
import { messageOf } from '../../../base/errors.js';

/** A matcher whose meaning we cannot keep. It is better that its mapping never matches than that it matches wrongly. */
export class Unhonoured extends Error {
  constructor(
    readonly fields: Fields,
    readonly key: string | [],
    message: string,
  ) {
    super(message);
  }
}

/** Runs a check of what stands at `key`. @throws Unhonoured */
export function checkedAt<T>(fields: Fields, key: string, check: () => T): T {
  try {
    return check();
  } catch (error) {
    throw error instanceof Unhonoured ? error : new Unhonoured(fields, key, messageOf(error));
  }
}

/** @throws Unhonoured */
export function regexAt(fields: Fields, key: string, pattern = fields.text(key) ?? ''): string {
  const regex = wholeTextRegex(pattern);
  if (regex !== undefined) return regex;
  throw new Unhonoured(fields, key, 'is not a regular expression that can be run');
}
