import type { Ajv, FuncKeywordDefinition, SchemaValidateFunction } from 'ajv';
import { ExactNumber, isRecord, type Json, stringifyJson } from '../json/json.js';
import { parseJson } from '../json/parse-json.js';
import type { SchemaObject } from './json-schema-set.js';
import { compareNumbers, type Decimal, parseDecimal } from './value/compare-numbers.js';
import { isNumeric } from './value/value.js';

/** A number of 15 digits or fewer comes back the same from floating point, unless it is out of range. */
const MAY_LOSE_DIGITS = /\d[\d.]{15}|\d[eE][+-]?\d{3}/;

/** The JSON under validation. ajv sees floating point, and our keywords ask here for the digits. */
export class ExactBody {
  #exact?: { root: Json } | null;

  constructor(private readonly text: string) {}

  /** `rounded` is what ajv found at `pointer`. */
  at(pointer: string, rounded: unknown): unknown {
    if (typeof rounded !== 'number' && typeof rounded !== 'object') return rounded;
    if (this.#exact === undefined)
      this.#exact = MAY_LOSE_DIGITS.test(this.text) ? { root: parseJson(this.text) } : null;
    if (!this.#exact) return rounded;
    let value: unknown = this.#exact.root;
    for (const step of pointer.split('/').slice(1)) value = Reflect.get(value as object, pointerKey(step));
    return value;
  }
}

export const pointerKey = (step: string): string => step.replaceAll('~1', '/').replaceAll('~0', '~');

/** From a keyword's value to a test, which says what is wrong. */
type Keyword = (given: unknown) => (value: unknown) => string | undefined;

const ZERO: Decimal = { sign: 0, digits: '', exponent: 0 };
const decimalOf = (value: unknown): Decimal => parseDecimal(String(value)) ?? ZERO;

function bound(sign: string, holds: (order: number) => boolean): Keyword {
  return (given) => {
    const limit = decimalOf(given);
    return (value) =>
      holds(compareNumbers(decimalOf(value), limit)) ? undefined : `must be ${sign} ${String(given)}`;
  };
}

function isMultiple(value: Decimal, step: Decimal): boolean {
  if (value.sign === 0 || step.sign === 0) return value.sign === 0;
  const zeros = value.exponent - value.digits.length - (step.exponent - step.digits.length);
  if (zeros < 0) return false;
  // Further zeros only add twos and fives, of which the step has fewer than four for each digit.
  return (
    BigInt(value.digits + '0'.repeat(Math.min(zeros, 4 * step.digits.length))) % BigInt(step.digits) === 0n
  );
}

/** The same text for values that JSON Schema calls equal. */
function canonical(value: unknown): string {
  if (isNumeric(value)) return Object.values(decimalOf(value)).join('e');
  if (Array.isArray(value)) return `[${value.map(canonical).join()}]`;
  if (!isRecord(value)) return JSON.stringify(value);
  const keys = Object.keys(value).sort();
  return `{${keys.map((key) => `${JSON.stringify(key)}:${canonical(value[key])}`).join()}}`;
}

function oneOf(allowed: unknown[], message: string): ReturnType<Keyword> {
  const texts = new Set(allowed.map(canonical));
  return (value) => (texts.has(canonical(value)) ? undefined : message);
}

function findDuplicate(items: unknown[]): string | undefined {
  const seen = new Map<string, number>();
  for (const [at, item] of items.entries()) {
    const text = canonical(item);
    const first = seen.get(text);
    if (first !== undefined)
      return `must NOT have duplicate items (items ## ${first} and ${at} are identical)`;
    seen.set(text, at);
  }
  return undefined;
}

const ON_NUMBERS = { type: 'number', schemaType: 'number' } as const;

const KEYWORDS: Record<string, [Partial<FuncKeywordDefinition>, Keyword]> = {
  maximum: [ON_NUMBERS, bound('<=', (order) => order <= 0)],
  minimum: [ON_NUMBERS, bound('>=', (order) => order >= 0)],
  exclusiveMaximum: [ON_NUMBERS, bound('<', (order) => order < 0)],
  exclusiveMinimum: [ON_NUMBERS, bound('>', (order) => order > 0)],
  multipleOf: [
    ON_NUMBERS,
    (given) => (value) =>
      isMultiple(decimalOf(value), decimalOf(given)) ? undefined : `must be multiple of ${String(given)}`,
  ],
  const: [{ before: 'not' }, (given) => oneOf([given], `must be equal to constant: ${stringifyJson(given)}`)],
  enum: [
    { before: 'not', schemaType: 'array' },
    (given) =>
      oneOf(given as unknown[], `must be equal to one of the allowed values: ${stringifyJson(given)}`),
  ],
  uniqueItems: [
    { type: 'array' },
    (given) => (value) => (given ? findDuplicate(value as unknown[]) : undefined),
  ],
};

/** For each object that ajv is given, the one that it is a copy of. */
const exactSchemas = new WeakMap<object, SchemaObject>();

/** A copy for ajv, in which each `ExactNumber` is a JavaScript number. */
export function withRoundedNumbers(value: unknown): unknown {
  if (value instanceof ExactNumber) return Number(value.digits);
  if (Array.isArray(value)) return value.map(withRoundedNumbers);
  if (!isRecord(value)) return value;
  const copy = Object.fromEntries(
    Object.entries(value).map(([key, held]) => [key, withRoundedNumbers(held)]),
  );
  exactSchemas.set(copy, value);
  return copy;
}

/** Replaces the keywords that compare numbers. They need ajv's `passContext`, with an `ExactBody` as `this`. */
export function useExactKeywords(ajv: Ajv): void {
  for (const [keyword, [definition, build]] of Object.entries(KEYWORDS)) {
    ajv.removeKeyword(keyword).addKeyword({
      ...definition,
      keyword,
      compile(_rounded, part) {
        const test = build((exactSchemas.get(part) ?? part)[keyword]);
        function check(this: ExactBody, value: unknown, place?: { instancePath: string }): boolean {
          const message = test(this.at(place?.instancePath ?? '', value));
          if (message) (check as SchemaValidateFunction).errors = [{ keyword, message, params: {} }];
          return message === undefined;
        }
        return check;
      },
    });
  }
}
