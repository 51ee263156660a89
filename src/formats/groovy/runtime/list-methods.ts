import { equal, javaEqual, ownKey, setOf } from './comparison.js';
import { raise } from './exceptions.js';
import { comparator } from './iterable-methods.js';
import { itemsOf, mapper } from './iteration.js';
import { sameKindAs } from './operators.js';
import { bounds, collectionItems, type Methods, needInt, needItems } from './values.js';

const indexIn = (source: unknown, wanted: unknown): number =>
  itemsOf(source).findIndex((item) => javaEqual(wanted, item));

const flattened = (value: unknown): unknown[] => collectionItems(value)?.flatMap(flattened) ?? [value];

function itemAt(source: unknown, index: number): unknown {
  const items = itemsOf(source);
  bounds(index, index + 1, items.length);
  return items[index];
}

function itemAtEnd(source: unknown, index: 0 | -1): unknown {
  const items = itemsOf(source);
  return items.length > 0 ? items.at(index) : raise('java.util.NoSuchElementException', 'the list is empty');
}

/** `sort` and `unique` change a list in place, unless their first argument is false. */
function rearranging(change: (items: unknown[], closure: unknown) => unknown[]): Methods<unknown>[string] {
  return (self, first, second) => {
    const items = change([...itemsOf(self)], typeof first === 'boolean' ? second : first);
    if (first === false || !Array.isArray(self)) return items;
    self.length = items.length;
    return Object.assign(self, items);
  };
}

/** For lists, sets, ranges and XML. */
export const SEQUENCE_METHODS: Methods<unknown> = {
  contains: (self, wanted) => indexIn(self, wanted) >= 0,
  containsAll: (self, wanted) => needItems(wanted).every((item) => indexIn(self, item) >= 0),
  indexOf: indexIn,
  get: (self, index) => itemAt(self, needInt(index)),
  first: (self) => itemAtEnd(self, 0),
  head: (self) => itemAtEnd(self, 0),
  last: (self) => itemAtEnd(self, -1),
  tail: (self) => itemsOf(self).slice(...bounds(1, itemsOf(self).length, Infinity)),
  take: (self, count) => itemsOf(self).slice(0, Math.max(needInt(count), 0)),
  drop: (self, count) => itemsOf(self).slice(Math.max(needInt(count), 0)),
  subList: (self, from, to) => itemsOf(self).slice(...bounds(from, to, itemsOf(self).length)),
  reverse: (self) => itemsOf(self).toReversed(),
  flatten: (self) => sameKindAs(self, itemsOf(self).flatMap(flattened)),
  withIndex: (self) => itemsOf(self).map((item, index) => [item, index]),
  toSorted: (self, closure) => itemsOf(self).toSorted(comparator(closure)),
  sort: rearranging((items, closure) => items.sort(comparator(closure))),
  unique: rearranging((items, closure) => {
    const compares = typeof closure === 'function' && closure.length === 2;
    const keys = compares ? items : items.map(mapper(closure));
    const same = (a: unknown, b: unknown): boolean =>
      compares ? comparator(closure)(a, b) === 0 : equal(a, b);
    return items.filter((_, index) => keys.findIndex((key) => same(key, keys[index])) === index);
  }),
};

export const LIST_METHODS: Methods<unknown[]> = {
  add(self, first, second) {
    if (second === undefined) return self.push(first ?? null) > 0;
    self.splice(bounds(first, first, self.length)[0], 0, second);
    return null;
  },
  addAll: (self, items) => self.length < self.push(...needItems(items)),
  remove(self, which) {
    if (typeof which === 'number') return self.splice(bounds(which, which + 1, self.length)[0], 1)[0];
    const index = indexIn(self, which);
    return index >= 0 && self.splice(index, 1).length > 0;
  },
};

export const SET_METHODS: Methods<Set<unknown>> = {
  add: (self, item) => self.size < setOf([item], self).size,
  addAll: (self, items) => self.size < setOf(needItems(items), self).size,
  remove: (self, item) => self.delete(ownKey(self, item)),
};
