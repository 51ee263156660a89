import type { JSONValue } from 'json-p3';
import { rememberRecent } from '../../base/remember-recent.js';
import { isDefinite, type JaywayPath, readJaywayPath, standardPath, type Step } from './jayway-path.js';
import { queryOf } from './json-path-query.js';
import { compactJson, JsonList } from './json-values.js';
import { double, isNumber } from './values.js';

export type Location = readonly (string | number)[];

/** @throws for text that is no path. */
export const pathOf = rememberRecent((expression): JaywayPath => {
  const path = readJaywayPath(expression);
  if (!path.steps.every(isDefinite)) queryOf(standardPath(path.steps));
  return path;
});

function childOf(parent: unknown, key: string | number): unknown {
  if (typeof key === 'number') return Array.isArray(parent) ? parent.at(key) : undefined;
  return parent instanceof Map ? parent.get(key) : undefined;
}

export const valueAt = (root: unknown, location: Location): unknown => location.reduce(childOf, root);

export function locate(root: unknown, steps: readonly Step[]): Location[] {
  if (steps.every(isDefinite)) {
    const location = steps.flatMap(({ keys = [] }) => keys);
    return valueAt(root, location) === undefined ? [] : [location];
  }
  const { nodes } = queryOf(standardPath(steps)).query(JSON.parse(compactJson(root)) as JSONValue);
  // `..` reaches an object both as itself and as its parent's member.
  return [...new Map(nodes.map(({ location }) => [JSON.stringify(location), location])).values()];
}

const withDescendants = (value: unknown): unknown[] =>
  value instanceof Map || Array.isArray(value)
    ? [value, ...[...value.values()].flatMap(withDescendants)]
    : [];

/** Undefined where the fixed start of the path leads nowhere. */
function select(root: unknown, steps: readonly Step[]): unknown {
  const valuesAt = (some: readonly Step[]): unknown[] =>
    locate(root, some).map((each) => valueAt(root, each));
  const openAt = steps.findIndex((step) => !isDefinite(step));
  const [start] = valuesAt(openAt < 0 ? steps : steps.slice(0, openAt));
  if (openAt < 0 || start === undefined) return start;
  const { deep, keys: names } = steps.at(-1) as Step;
  if (typeof names?.[0] !== 'string') return JsonList.from(valuesAt(steps));
  // In templates, an object that lacks the last name gives null.
  const parents = valuesAt(steps.slice(0, -1));
  const found = (deep ? parents.flatMap(withDescendants) : parents)
    .filter((parent) => parent instanceof Map)
    .map((parent) => new Map(names.map((name) => [name, childOf(parent, name) ?? null])))
    .map((picked) => (names.length > 1 ? picked : [...picked.values()][0]));
  return openAt === steps.length - 1 && !deep ? found[0] : JsonList.from(found);
}

const sum = (numbers: number[]): number => numbers.reduce((total, each) => total + each, 0);
const ofNumbers = (compute: (numbers: number[]) => number) => (items: unknown[]) => {
  const numbers = items.filter(isNumber).map(Number);
  return numbers.length > 0 ? double(compute(numbers)) : undefined;
};

const FUNCTIONS = new Map<string, (items: unknown[]) => unknown>([
  ['length', (items) => items.length],
  ['size', (items) => items.length],
  ['keys', (items) => items],
  ['first', (items) => items[0]],
  ['last', (items) => items.at(-1)],
  ['sum', ofNumbers(sum)],
  ['min', ofNumbers((numbers) => Math.min(...numbers))],
  ['max', ofNumbers((numbers) => Math.max(...numbers))],
  ['avg', ofNumbers((numbers) => sum(numbers) / numbers.length)],
  [
    'stddev',
    ofNumbers((all) =>
      Math.sqrt(sum(all.map((each) => each ** 2)) / all.length - (sum(all) / all.length) ** 2),
    ),
  ],
]);

function applied(call: string, value: unknown): unknown {
  const items = value instanceof Map ? [...value.keys()] : value;
  return Array.isArray(items) ? FUNCTIONS.get(call)?.(items) : undefined;
}

export function readPath(root: unknown, { steps, call }: JaywayPath): unknown {
  const found = select(root, steps);
  if (call === undefined) return found;
  // After a wildcard or a filter, Jayway calls the function on each result.
  const isOfEach = !steps.every(isDefinite) && !steps.some(({ deep }) => deep) && Array.isArray(found);
  return isOfEach ? JsonList.from(found, (each) => applied(call, each) ?? null) : applied(call, found);
}
