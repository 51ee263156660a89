import { mapOf, valueAt } from './comparison.js';
import { raise } from './exceptions.js';
import { GPath } from './gpath.js';
import { Matcher } from './matcher.js';
import { findMethod } from './methods.js';
import { isNumeric } from './numbers.js';
import { bounds, collectionItems, JavaObject, kindOf, needClosure, Range, unsupported } from './values.js';

const capitalised = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1);

/** `target.name`. On a list, the property of each item. */
export function getProperty(target: unknown, name: string): unknown {
  const value = findProperty(target, name);
  if (value !== undefined) return value;
  if (target === null)
    raise('java.lang.NullPointerException', `Cannot get property '${name}' on null object`);
  const items = collectionItems(target)?.filter((item) => item !== null);
  if (items) return items.map((item) => getProperty(item, name));
  const message = `cannot get the property "${name}" of ${kindOf(target)}`;
  // A path into JSON has met a plain value. Of any other object, it may be we who lack the property.
  if (typeof target === 'string' || typeof target === 'boolean' || isNumeric(target))
    raise('groovy.lang.MissingPropertyException', message);
  throw new TypeError(message);
}

/** Undefined when there is no such property. */
export function findProperty(target: unknown, name: string): unknown {
  if (target instanceof Map) return valueAt(target, name);
  if (target instanceof GPath) return target.step(name);
  const value = target instanceof JavaObject ? target.property?.(name) : undefined;
  return value === undefined ? viaGetter(target, name) : value;
}

export function setterOf(target: unknown, name: string): ((value: unknown) => unknown) | undefined {
  if (typeof target === 'function' && name === 'delegate')
    return (value) => (needClosure(target).delegate = value);
  const setter = findMethod(target, `set${capitalised(name)}`);
  if (setter) return (value) => setter(target, value);
  return target instanceof JavaObject ? target.setProperty?.bind(target, name) : undefined;
}

function viaGetter(target: unknown, name: string): unknown {
  // What `split` gives is an array in Java, and a list here.
  const isArray = target instanceof Uint8Array || (Array.isArray(target) && typeof target[0] !== 'object');
  if (name === 'length' && isArray) return (target as unknown[]).length;
  const bean = capitalised(name);
  const getter =
    name === '' ? undefined : (findMethod(target, `get${bean}`) ?? findMethod(target, `is${bean}`));
  return getter && (getter(target) ?? null);
}

/** Negative ends count from the end, and a range that runs backwards reverses. */
function slice<T>(items: readonly T[], { from, to, inclusive }: Range): T[] {
  const [first, end] = [from, to].map((index) => (index < 0 ? index + items.length : index)) as [
    number,
    number,
  ];
  if (!inclusive && first === end) return [];
  const last = inclusive ? end : end - Math.sign(end - first);
  const part = items.slice(...bounds(Math.min(first, last), Math.max(first, last) + 1, items.length));
  return first > last ? part.reverse() : part;
}

/** `target[index]`. */
export function getAt(target: unknown, index: unknown): unknown {
  if (target instanceof Map) return valueAt(target, index);
  if (typeof index === 'string') return getProperty(target, index);
  if (typeof target === 'string') {
    const range = typeof index === 'number' ? new Range(index, index, true) : index;
    if (range instanceof Range) return slice(target.split(''), range).join('');
  }
  if (typeof index === 'number' && (target instanceof GPath || target instanceof Matcher))
    return target.at(index);
  const items = target instanceof GPath ? target.items() : collectionItems(target);
  if (items && index instanceof Range) return slice(items, index);
  if (!items || typeof index !== 'number') unsupported('indexing', target, index);
  return index < 0 ? slice(items, new Range(index, index, true))[0] : (items[index] ?? null);
}

/** `target[index] = value`, and `target.name = value`. */
export function putAt(target: unknown, index: unknown, value: unknown): unknown {
  if (target instanceof Map) mapOf([[index, value]], target);
  else if (Array.isArray(target) && typeof index === 'number' && index >= -target.length) {
    while (target.length < index) target.push(null);
    target[index < 0 ? index + target.length : index] = value;
  } else {
    const setter = typeof index === 'string' ? setterOf(target, index) : undefined;
    (setter ?? unsupported('assigning to a part', target, index))(value);
  }
  return value;
}
