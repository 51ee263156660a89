import type { Check } from './check.js';
import type { Scope } from './scope.js';
import { isAbsent, type Value } from './value.js';

export function presence(wanted: boolean, { emptyIsAbsent }: Scope): Check {
  return {
    expected: wanted ? 'any value' : 'nothing',
    test: (value) => (isAbsent(value) || (emptyIsAbsent === true && value === '')) !== wanted,
  };
}

/** A body that cannot be read is wrong rather than left out, so it does not pass. */
export function optional(check: Check, { emptyIsAbsent }: Scope): Check {
  const isLeftOut = (value: Value): boolean =>
    value === undefined || (emptyIsAbsent === true && value === '');
  return {
    ...check,
    expected: `${check.expected}, or nothing`,
    test: (value) => isLeftOut(value) || check.test(value),
  };
}
