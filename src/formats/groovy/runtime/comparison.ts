import { compareNumbers } from './arithmetic.js';
import { GPath } from './gpath.js';
import { Matcher, Pattern } from './matcher.js';
import { isNumeric } from './numbers.js';
import {
  collectionItems,
  type GroovyMap,
  JavaObject,
  javaText,
  kindOf,
  needClosure,
  Range,
  StringBuilder,
  unsupported,
} from './values.js';

/** Groovy truth. */
export function truth(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return Boolean(value);
  if (Array.isArray(value) || value instanceof Uint8Array) return value.length > 0;
  if (value instanceof Map || value instanceof Set || value instanceof Range) return value.size > 0;
  if (value instanceof GPath) return value.isTrue;
  if (value instanceof Matcher) return value.find();
  if (value instanceof StringBuilder) return value.text !== '';
  return !isNumeric(value) || compareNumbers(value, 0) !== 0;
}

/** Beside a number, a string of one character stands for its code. */
const asCode = (value: unknown, other: unknown): unknown =>
  typeof value === 'string' && value.length === 1 && isNumeric(other) ? value.charCodeAt(0) : value;

function sameContent(left: unknown, right: unknown, same: (a: unknown, b: unknown) => boolean): boolean {
  if (left === right) return true;
  if (typeof left !== 'object' || left === null || right === null) return false;
  if (left instanceof GPath) return left.toString() === javaText(right);
  if (left instanceof Map) {
    if (!(right instanceof Map) || left.size !== right.size) return false;
    return [...left].every(([key, value]) => hasKey(right, key) && same(value, valueAt(right, key)));
  }
  const [items, others] = [collectionItems(left), collectionItems(right)];
  if (!items) {
    if (kindOf(left) !== kindOf(right)) return false;
    const isOrdered = left instanceof JavaObject && left.compareTo !== undefined;
    return isOrdered ? compare(left, right) === 0 : javaText(left) === javaText(right);
  }
  if (items.length !== others?.length || left instanceof Set !== right instanceof Set) return false;
  if (left instanceof Set) return items.every((item) => others.some((other) => same(item, other)));
  return items.every((item, index) => same(item, others[index]));
}

/** Groovy's `==`, for which 1 and 1.0 are equal. */
export function equal(left: unknown, right: unknown): boolean {
  const [a, b] = [asCode(left, right), asCode(right, left)];
  return isNumeric(a) && isNumeric(b) ? compareNumbers(a, b) === 0 : sameContent(left, right, equal);
}

/** Java's `equals`, which `contains`, `in` and map keys use, and for which 1 and 1.0 differ. */
export const javaEqual = (left: unknown, right: unknown): boolean => sameContent(left, right, javaEqual);

export function compare(left: unknown, right: unknown): number {
  if (left === null || right === null) return Number(left !== null) - Number(right !== null);
  const [a, b] = [asCode(left, right), asCode(right, left)];
  if (isNumeric(a) && isNumeric(b)) return compareNumbers(a, b);
  if (typeof a === 'string' && typeof b === 'string') return a < b ? -1 : Number(a > b);
  if (typeof a === 'boolean' && typeof b === 'boolean') return Number(a) - Number(b);
  if (a instanceof JavaObject && a.compareTo && a.kind === kindOf(b)) return a.compareTo(b as JavaObject);
  return unsupported('comparing', left, right);
}

/** JavaScript finds an object key by identity, so this gives the key that is there already. */
export function ownKey(keyed: GroovyMap | Set<unknown>, key: unknown): unknown {
  if (typeof key !== 'object') return key;
  return [...keyed.keys()].find((own) => kindOf(own) === kindOf(key) && javaEqual(key, own)) ?? key;
}

export const hasKey = (map: GroovyMap, key: unknown): boolean => map.has(ownKey(map, key));
export const valueAt = (map: GroovyMap, key: unknown): unknown => map.get(ownKey(map, key)) ?? null;

export function mapOf(entries: Iterable<readonly unknown[]>, map: GroovyMap = new Map()): GroovyMap {
  for (const [key = null, value = null] of entries) map.set(ownKey(map, key), value);
  return map;
}

export function setOf(items: readonly unknown[], set = new Set<unknown>()): Set<unknown> {
  for (const item of items) set.add(ownKey(set, item));
  return set;
}

/** Whether `value` is `in` the candidate, or falls in it as the `case` of a switch. */
export function isCase(candidate: unknown, value: unknown): boolean {
  if (typeof candidate === 'string') return value !== null && candidate === javaText(value);
  if (typeof candidate === 'function') return truth(needClosure(candidate)(value));
  if (candidate instanceof Range) return candidate.has(value);
  if (candidate instanceof Map) return truth(valueAt(candidate, value));
  if (candidate instanceof Pattern)
    return value !== null && new Matcher(javaText(value), candidate.source).matches();
  if (isNumeric(candidate)) return isNumeric(value) && compareNumbers(candidate, value) === 0;
  return collectionItems(candidate)?.some((item) => javaEqual(value, item)) ?? javaEqual(candidate, value);
}
