import { mapOf, valueAt } from './comparison.js';
import { GPath } from './gpath.js';
import { Matcher } from './matcher.js';
import { findMethod } from './methods.js';
import { Request } from './request.js';
import { bounds, collectionItems, kindOf, Range, unsupported } from './values.js';

/** `target.name`. On a list, the property of each item. */
export function getProperty(target: unknown, name: string): unknown {
  if (target instanceof Map) return valueAt(target, name);
  if (target instanceof GPath) return target.step(name);
  const value = target instanceof Request ? target.view(name) : viaGetter(target, name);
  if (value !== undefined) return value;
  const items = collectionItems(target)?.filter((item) => item !== null);
  if (!items) throw new TypeError(`cannot get the property "${name}" of ${kindOf(target)}`);
  return items.map((item) => getProperty(item, name));
}

function viaGetter(target: unknown, name: string): unknown {
  // What `split` gives is an array in Java, and a list here.
  const isArray = target instanceof Uint8Array || (Array.isArray(target) && typeof target[0] !== 'object');
  if (name === 'length' && isArray) return (target as unknown[]).length;
  const bean = name.charAt(0).toUpperCase() + name.slice(1);
  const getter =
    name === '' ? undefined : (findMethod(target, `get${bean}`) ?? findMethod(target, `is${bean}`));
  return getter?.(target);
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
  } else unsupported('assigning to a part', target, index);
  return value;
}
