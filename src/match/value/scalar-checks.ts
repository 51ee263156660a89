import { FieldError } from '../../base/errors.js';
import { isRecord } from '../../json/json.js';
import type { JsonTypeName } from '../../model/match-definition.js';
import type { Check } from './check.js';
import { compareNumbers, type Decimal, parseDecimal } from './compare-numbers.js';
import { describeIgnored, normalizer } from './normalizer.js';
import { mustBe, type Scope } from './scope.js';
import { show } from './show.js';
import { isNumeric, scalarText, type Value } from './value.js';

export function equalsScalar(given: unknown, scope: Scope): Check {
  if (given === null && scope.syntax !== 'json') {
    throw new FieldError(
      scope.field,
      "has no value; write '' for empty text, '*' for any value, or { absent: true }",
    );
  }
  const text = scalarText(given);
  if (text === undefined && given !== null) throw mustBe(scope, 'text, a number or a boolean', given);
  if (text !== undefined && (scope.textual || typeof given === 'string')) return equalsText(text, scope);
  if (!isNumeric(given)) return { expected: show(given), test: (value) => value === given };
  return { ...comparison('', (order) => order === 0)(given, scope), expected: show(given) };
}

function equalsText(text: string, { settings, textual }: Scope): Check {
  const normalize = normalizer(settings);
  const wanted = normalize(text);
  return {
    expected: show(text) + describeIgnored(settings),
    test(value) {
      const actual = textual ? scalarText(value) : value;
      return typeof actual === 'string' && normalize(actual) === wanted;
    },
    details(value, label) {
      if (typeof value !== 'string') return undefined;
      const actual = normalize(value);
      let same = 0;
      while (same < wanted.length && wanted[same] === actual[same]) same++;
      // Two long texts that are cut short before they differ would look alike.
      if (same < 100) return undefined;
      const from = (whole: string): string => show(`…${whole.slice(same - 20, same + 60)}`);
      return [{ check: `${label} at character ${same + 1}`, expected: from(wanted), actual: from(actual) }];
    },
  };
}

function numberIn(value: Value, { textual }: Scope): Decimal | undefined {
  if (typeof value === 'string') return textual ? parseDecimal(value.trim()) : undefined;
  return isNumeric(value) ? parseDecimal(String(value)) : undefined;
}

export function comparison(words: string, passes: (order: number) => boolean) {
  return (given: unknown, scope: Scope): Check => {
    const bound = isNumeric(given) ? parseDecimal(String(given)) : undefined;
    if (!bound) throw mustBe(scope, 'a number', given);
    return {
      expected: `${words} ${show(given)}`,
      test(value) {
        if (typeof value === 'number' && typeof given === 'number') return passes(value - given);
        const actual = numberIn(value, scope);
        return actual !== undefined && passes(compareNumbers(actual, bound));
      },
    };
  };
}

export function refuseEmptyRange(given: Record<string, unknown>, { field }: Scope): void {
  const boundAt = (key: string) => (isNumeric(given[key]) ? parseDecimal(String(given[key])) : undefined);
  for (const low of ['atLeast', 'greaterThan']) {
    for (const high of ['atMost', 'lessThan']) {
      const [from, to] = [boundAt(low), boundAt(high)];
      if (!from || !to) continue;
      const order = compareNumbers(from, to);
      if (order < 0 || (order === 0 && low === 'atLeast' && high === 'atMost')) continue;
      const range = `${low} ${show(given[low])} and ${high} ${show(given[high])}`;
      throw new FieldError(field, `no number is both ${range}; correct a bound, or put each under oneOf`);
    }
  }
}

const TYPES: Record<JsonTypeName, (value: Value, scope: Scope) => boolean> = {
  string: (value) => typeof value === 'string',
  number: (value, scope) => numberIn(value, scope) !== undefined,
  integer(value, scope) {
    const number = numberIn(value, scope);
    return number !== undefined && number.digits.length <= number.exponent;
  },
  boolean: (value, { textual }) =>
    typeof value === 'boolean' || (textual && (value === 'true' || value === 'false')),
  null: (value) => value === null,
  array: (value) => Array.isArray(value),
  object: (value) => isRecord(value) || value instanceof Map,
};

export function ofType(given: unknown, scope: Scope): Check {
  // Unquoted in YAML, the name of the type null is the value null.
  const names = [given].flat().map((name) => (name === null ? 'null' : name));
  const isTypeName = (name: unknown): name is JsonTypeName =>
    typeof name === 'string' && Object.hasOwn(TYPES, name);
  if (names.length === 0 || !names.every(isTypeName))
    throw mustBe(scope, `one of ${Object.keys(TYPES).join(', ')}`, given);
  return {
    expected: `a value of type ${names.join(' or ')}`,
    test: (value) => names.some((name) => TYPES[name](value, scope)),
  };
}
