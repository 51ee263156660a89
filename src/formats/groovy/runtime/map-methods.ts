import { compare, hasKey, javaEqual, mapOf, ownKey, valueAt } from './comparison.js';
import { comparator, subset } from './iterable-methods.js';
import { itemsOf } from './iteration.js';
import { type Entry, type GroovyMap, type Methods, needItems, needMap } from './values.js';

export const MAP_METHODS: Methods<GroovyMap> = {
  get(self, key, fallback) {
    if (fallback !== undefined && !hasKey(self, key)) self.set(key, fallback);
    return valueAt(self, key);
  },
  getOrDefault: (self, key, fallback) => (hasKey(self, key) ? valueAt(self, key) : fallback),
  containsKey: hasKey,
  containsValue: (self, wanted) => [...self.values()].some((value) => javaEqual(wanted, value)),
  keySet: (self) => new Set(self.keys()),
  values: (self) => [...self.values()],
  entrySet: (self) => new Set(itemsOf(self)),
  subMap: (self, keys) =>
    mapOf(
      needItems(keys)
        .filter((key) => hasKey(self, key))
        .map((key) => [key, valueAt(self, key)]),
    ),
  put(self, key, value) {
    const previous = valueAt(self, key);
    mapOf([[key, value]], self);
    return previous;
  },
  putAll: (self, other) => void mapOf(needMap(other), self),
  remove(self, key) {
    const previous = valueAt(self, key);
    self.delete(ownKey(self, key));
    return previous;
  },
  sort(self, closure) {
    const byKey = (left: Entry, right: Entry): number => compare(left.key, right.key);
    return subset(self, (itemsOf(self) as Entry[]).sort(closure === undefined ? byKey : comparator(closure)));
  },
};

export const ENTRY_METHODS: Methods<Entry> = {
  getKey: (self) => self.key,
  getValue: (self) => self.value,
};
