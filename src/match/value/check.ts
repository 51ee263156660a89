import type { Mismatch } from '../../model/mismatch.js';
import type { PathParams } from '../../http/request.js';
import { cutShort, show } from './show.js';
import { Repeated, Spellings, type Value, valuesOf } from './value.js';

/** One test of a value, which can say what it wants. */
export interface Check {
  /** Completes "expected …". */
  readonly expected: string;
  test(value: Value): boolean;
  /** For a value that failed: where it differs, if that says more than `expected` beside the whole value. */
  details?(value: Value, label: string): Mismatch[] | undefined;
  /** For a value that passed: what its named groups took. */
  readonly captures?: (value: Value) => PathParams | undefined;
}

/** Every way in which `value` fails `check`; empty exactly when it passes. */
export function explain(check: Check, value: Value, label: string): Mismatch[] {
  if (check.test(value)) return [];
  const details = check.details?.(value, label);
  return details?.length ? details : [{ check: label, expected: check.expected, actual: show(value) }];
}

export const listExpected = (checks: readonly Check[], separator: string): string =>
  cutShort(checks.map((check) => check.expected).join(separator), 300);

export function allOf(checks: readonly Check[]): Check {
  if (checks.length === 1) return checks[0] as Check;
  return {
    expected: listExpected(checks, ' and ') || 'anything',
    test: (value) => checks.every((check) => check.test(value)),
    details: (value, label) => checks.flatMap((check) => explain(check, value, label)),
    captures: ifAnyCaptures(checks, (value) =>
      Object.fromEntries(checks.flatMap((check) => Object.entries(check.captures?.(value) ?? {}))),
    ),
  };
}

export function oneOf(checks: readonly Check[]): Check {
  return {
    expected: `one of ${listExpected(checks, ', ')}`,
    test: (value) => checks.some((check) => check.test(value)),
    captures: ifAnyCaptures(checks, (value) => checks.find((check) => check.test(value))?.captures?.(value)),
  };
}

export const not = (check: Check): Check => ({
  expected: `anything but ${check.expected}`,
  test: (value) => !check.test(value),
});

/** Lets a check of one value look at repeated ones, of which one must pass, or all. */
export function overRepeats(check: Check, quantifier: 'some' | 'every'): Check {
  const spellingsOf = (value: Value): readonly Value[] =>
    value instanceof Spellings ? value.texts : [value];
  const passes = (value: Value): boolean =>
    value instanceof Spellings ? value.texts.some(passes) : check.test(value);
  return {
    expected: check.expected,
    test: (value) => (value instanceof Repeated ? value.values[quantifier](passes) : passes(value)),
    details: (value, label) =>
      value instanceof Repeated ? undefined : check.details?.(spellingsOf(value)[0], label),
    captures: ifAnyCaptures([check], (value) =>
      check.captures?.(valuesOf(value).flatMap(spellingsOf).find(passes)),
    ),
  };
}

export function ifAnyCaptures<T>(parts: readonly { captures?: unknown }[], captures: T): T | undefined {
  return parts.some((part) => part.captures) ? captures : undefined;
}
