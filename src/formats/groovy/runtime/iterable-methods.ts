import { compare, equal, mapOf, ownKey, valueAt } from './comparison.js';
import { invoke, itemsOf, mapper, tester } from './iteration.js';
import { needNumber, toFloat } from './numbers.js';
import { plus, sameKindAs } from './operators.js';
import {
  Entry,
  type GroovyMap,
  groovyText,
  type Methods,
  needClosure,
  needItems,
  needText,
} from './values.js';

const isClosure = (value: unknown): boolean => typeof value === 'function';

/** A closure of two parameters compares, and one of a single parameter gives the key to compare by. */
export function comparator(closure: unknown): (left: unknown, right: unknown) => number {
  if (closure !== undefined && needClosure(closure).length === 2) {
    return (left, right) => toFloat(needNumber(invoke(closure, [left, right])));
  }
  const keyOf = mapper(closure);
  return (left, right) => compare(keyOf(left), keyOf(right));
}

/** Some of the items of `source`, in a container of its kind. */
export function subset(source: unknown, items: unknown[]): unknown {
  return source instanceof Map ? mapOf(items.flatMap(pairsOf)) : sameKindAs(source, items);
}

function pairsOf(value: unknown): unknown[][] {
  if (value instanceof Map) return [...value];
  return [value instanceof Entry ? [value.key, value.value] : needItems(value)];
}

function groups(source: unknown, closure: unknown): [unknown, unknown[]][] {
  const found: GroovyMap = new Map();
  for (const item of itemsOf(source)) {
    const key = invoke(closure, [item]);
    const group = (valueAt(found, key) ?? []) as unknown[];
    group.push(item);
    found.set(ownKey(found, key), group);
  }
  return [...found] as [unknown, unknown[]][];
}

function fold(items: unknown[], combine: (total: unknown, item: unknown) => unknown): unknown {
  return items.length > 0 ? items.reduce((total, item) => combine(total, item)) : null;
}

function extreme(source: unknown, closure: unknown, sign: number): unknown {
  const order = comparator(closure);
  const items = itemsOf(source).filter((item) => closure !== undefined || item !== null);
  return fold(items, (best, item) => (order(item, best) * sign > 0 ? item : best));
}

/** Groovy loops over any value, so any value has these. */
export const ITERABLE_METHODS: Methods<unknown> = {
  each(self, closure) {
    for (const item of itemsOf(self)) invoke(closure, [item]);
    return self;
  },
  eachWithIndex(self, closure) {
    itemsOf(self).forEach((item, index) => invoke(closure, [item, index]));
    return self;
  },
  find: (self, closure) => itemsOf(self).find(tester(closure)),
  findAll: (self, closure) => subset(self, itemsOf(self).filter(tester(closure))),
  findIndexOf: (self, closure) => itemsOf(self).findIndex(tester(needClosure(closure))),
  any: (self, closure) => itemsOf(self).some(tester(closure)),
  every: (self, closure) => itemsOf(self).every(tester(closure)),
  collect: (self, closure) => itemsOf(self).map(mapper(closure)),
  inject(self, first, second) {
    const items = second === undefined ? itemsOf(self) : [first, ...itemsOf(self)];
    return fold(items, (total, item) => invoke(second ?? first, [total, item]));
  },
};

/** For lists, sets, ranges, maps, XML and matchers. */
export const AGGREGATE_METHODS: Methods<unknown> = {
  size: (self) => (Array.isArray(self) ? self : itemsOf(self)).length,
  isEmpty: (self) => itemsOf(self).length === 0,
  toList: (self) => [...itemsOf(self)],
  join: (self, separator) =>
    itemsOf(self)
      .map(groovyText)
      .join(needText(separator ?? '')),
  count: (self, wanted) =>
    itemsOf(self).filter(isClosure(wanted) ? tester(wanted) : (item) => equal(item, wanted)).length,
  sum(self, first, second) {
    const [start, closure] = isClosure(first) ? [undefined, first] : [first, second];
    const items = itemsOf(self).map(mapper(closure));
    return fold(start === undefined ? items : [start, ...items], plus);
  },
  min: (self, closure) => extreme(self, closure, -1),
  max: (self, closure) => extreme(self, closure, 1),
  collectMany: (self, closure) => itemsOf(self).flatMap((item) => needItems(invoke(closure, [item]))),
  collectEntries: (self, closure) => mapOf(itemsOf(self).map(mapper(closure)).flatMap(pairsOf)),
  findResults: (self, closure) =>
    itemsOf(self)
      .map(mapper(needClosure(closure)))
      .filter((result) => result !== null),
  groupBy: (self, closure) =>
    new Map(
      groups(self, closure).map(([key, items]) => [key, self instanceof Map ? subset(self, items) : items]),
    ),
  countBy: (self, closure) => new Map(groups(self, closure).map(([key, items]) => [key, items.length])),
};
