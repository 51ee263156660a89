import { javaPattern } from '../../../groovy/runtime/java-pattern.js';
import { isEmpty, isNull, isNumber, JavaDate, neededText, textOf } from '../../../java/values.js';
import { type Helper, type Helpers, inlineError, type Use } from './helper.js';

function areEqual(a: unknown, b: unknown): boolean {
  if (isNumber(a) && isNumber(b)) return Number(a) === Number(b);
  if (a instanceof JavaDate && b instanceof JavaDate) return a.time.ms === b.time.ms;
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((item, at) => areEqual(item, b[at]));
  if (a instanceof Map && b instanceof Map)
    return a.size === b.size && [...a].every(([key, item]) => areEqual(item, b.get(key)));
  return (a ?? null) === (b ?? null);
}

function order(a: unknown, b: unknown): number {
  if (isNumber(a) && isNumber(b)) return Number(a) - Number(b);
  if (a instanceof JavaDate && b instanceof JavaDate) return a.time.ms - b.time.ms;
  if (typeof a === 'string' && typeof b === 'string') return Number(a > b) - Number(a < b);
  throw new TypeError(
    `cannot compare ${textOf(a)} with ${textOf(b)}; give two numbers, two texts or two dates`,
  );
}

const condition =
  (holds: (...values: unknown[]) => boolean): Helper =>
  (value, { params, hash, isBlock, body, otherwise }) => {
    if (holds(value, ...params)) return isBlock ? body() : (hash.yes ?? true);
    return isBlock ? otherwise() : (hash.no ?? false);
  };

/** WireMock's own two conditions have no `else`. */
const verdict = (holds: boolean, { isBlock, body }: Use): unknown =>
  isBlock ? (holds ? body() : '') : holds;

export const CONDITION_HELPERS: Helpers = {
  eq: condition(areEqual),
  neq: condition((a, b) => !areEqual(a, b)),
  gt: condition((a, b) => order(a, b) > 0),
  gte: condition((a, b) => order(a, b) >= 0),
  lt: condition((a, b) => order(a, b) < 0),
  lte: condition((a, b) => order(a, b) <= 0),
  and: condition((...values) => !values.some(isEmpty)),
  or: condition((...values) => !values.every(isEmpty)),
  not: condition(isEmpty),
  contains(value, use) {
    const [part] = use.params;
    if (use.params.length === 0)
      return inlineError('You must specify the string or array to be matched and the regular expression');
    if (isNull(value) || isNull(part)) return false;
    return verdict(Array.isArray(value) ? value.includes(part) : textOf(value).includes(textOf(part)), use);
  },
  matches(value, use) {
    if (use.params.length === 0)
      return inlineError('You must specify the string to be matched and the regular expression');
    return verdict(javaPattern(neededText(use.params[0]), true).test(neededText(value)), use);
  },
};
