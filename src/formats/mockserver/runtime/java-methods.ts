// The methods of Java's values that Velocity templates call.
import { setOwn } from '../../../json/json.js';
import { javaPattern } from '../../groovy/runtime/java-pattern.js';
import { compareText, decimal, isNumber, toNumber } from './java-numbers.js';
import {
  entriesOf,
  hashCodeOf,
  isMap,
  type JavaMap,
  javaText,
  MapEntry,
  own,
  replaceMatches,
} from './java-values.js';

/** The arguments are whatever the template gave, so each method converts its own. */
export type Methods<T> = Readonly<Record<string, (self: T, ...values: never[]) => unknown>>;

/** One of Velocity's tools, or a result of one. */
export class Tool {
  constructor(
    readonly name: string,
    readonly methods: Readonly<Record<string, (...values: never[]) => unknown>>,
  ) {}

  toString(): string {
    return javaText(own(this.methods, 'toString')?.() ?? this.name);
  }
}

const same = (a: unknown, b: unknown): boolean => typeof a === typeof b && javaText(a) === javaText(b);

function checked(index: number, last: number): number {
  if (index >= 0 && index <= last) return index;
  throw new RangeError(`the index ${index} is out of bounds`);
}

const STRING: Methods<string> = {
  length: (text) => text.length,
  isEmpty: (text) => text === '',
  isBlank: (text) => text.trim() === '',
  trim: (text) => text.trim(),
  strip: (text) => text.trim(),
  toUpperCase: (text) => text.toUpperCase(),
  toLowerCase: (text) => text.toLowerCase(),
  charAt: (text, at: number) => text[checked(at, text.length - 1)],
  substring: (text, from: number, to: number = text.length) =>
    text.slice(checked(from, to), checked(to, text.length)),
  indexOf: (text, part: string, from?: number) => text.indexOf(part, from),
  lastIndexOf: (text, part: string, from?: number) => text.lastIndexOf(part, from),
  contains: (text, part: string) => text.includes(part),
  startsWith: (text, part: string) => text.startsWith(part),
  endsWith: (text, part: string) => text.endsWith(part),
  equalsIgnoreCase: (text, other: unknown) => text.toLowerCase() === javaText(other).toLowerCase(),
  compareTo: compareText,
  concat: (text, other: string) => text + other,
  repeat: (text, times: number) => text.repeat(times),
  replace: (text, old: string, replacement: string) => text.replaceAll(old, () => replacement),
  replaceAll: (text, regex: string, replacement: string) => replaceMatches(text, regex, replacement),
  replaceFirst: (text, regex: string, replacement: string) => replaceMatches(text, regex, replacement, true),
  matches: (text, regex: string) => text.search(javaPattern(regex, true)) >= 0,
  split(text, regex: string, limit: number = 0) {
    const pieces: string[] = [];
    let from = 0;
    for (const { 0: found, index } of text.matchAll(javaPattern(regex))) {
      if (pieces.length + 1 === limit) break;
      if (index + found.length > 0) pieces.push(text.slice(from, index));
      from = index + found.length;
    }
    pieces.push(text.slice(from));
    while (limit === 0 && text !== '' && pieces.at(-1) === '') pieces.pop();
    return pieces;
  },
  hashCode: hashCodeOf,
};

const LIST: Methods<unknown[]> = {
  size: (list) => list.length,
  isEmpty: (list) => list.length === 0,
  get: (list, at: unknown) => list[checked(toNumber(at), list.length - 1)],
  // Java's method gives the old item.
  set: (list, at: number, item: unknown) => list.splice(checked(at, list.length - 1), 1, item)[0],
  contains: (list, item: unknown) => list.some((each) => same(each, item)),
  indexOf: (list, item: unknown) => list.findIndex((each) => same(each, item)),
  subList: (list, from: number, to: number) => list.slice(from, to),
  add: (list, item: unknown) => list.push(item) > 0,
  addAll: (list, items: unknown[]) => list.length < list.push(...items),
  remove(list, item: unknown) {
    if (typeof item === 'number') return list.splice(checked(item, list.length - 1), 1)[0];
    const at = list.findIndex((each) => same(each, item));
    return at >= 0 && list.splice(at, 1).length > 0;
  },
  toArray: (list) => list,
  iterator: (list) => list,
};

const MAP: Methods<JavaMap> = {
  size: (map) => Object.keys(map).length,
  isEmpty: (map) => Object.keys(map).length === 0,
  get: own,
  getOrDefault: (map, key: string, otherwise: unknown) => own(map, key) ?? otherwise,
  containsKey: (map, key: string) => Object.hasOwn(map, key),
  containsValue: (map, value: unknown) => Object.values(map).some((each) => same(each, value)),
  keySet: Object.keys,
  keys: Object.keys,
  values: Object.values,
  entrySet: entriesOf,
  put(map, key: string, value: never) {
    const old = own(map, key);
    setOwn(map as never, key, value);
    return old;
  },
  remove(map, key: string) {
    const old = own(map, key);
    Reflect.deleteProperty(map, key);
    return old;
  },
};

const whole = (value: unknown): number => Math.trunc(toNumber(value));

const NUMBER: Methods<unknown> = {
  intValue: whole,
  longValue: whole,
  doubleValue: (value) => decimal(toNumber(value)),
  // Templates reach Integer's static methods through any integer.
  parseInt: (_, text: string) => whole(text),
  valueOf: (_: unknown, text: string) => whole(text),
} as Methods<unknown>;

const ANY: Methods<unknown> = { toString: javaText, equals: same } as Methods<unknown>;

function methodsOf(value: unknown): Methods<never> {
  if (typeof value === 'string') return STRING;
  if (Array.isArray(value)) return LIST;
  return isMap(value) ? MAP : isNumber(value) ? NUMBER : {};
}

function findMethod(value: unknown, name: string): ((...values: never[]) => unknown) | undefined {
  const ofTool = value instanceof Tool ? own(value.methods, name) : undefined;
  const method = own(methodsOf(value), name) ?? own(ANY, name);
  return ofTool ?? (method && ((...values) => method(value as never, ...values)));
}

/** @throws for a method that is not known here, which Java may well have. */
export function callMethod(value: unknown, name: string, values: unknown[]): unknown {
  const method = findMethod(value, name);
  if (method) return method(...(values as never[]));
  // The request and `$foreach` are maps here, and objects with getters there.
  const property = name.replace(/^(?:get|is)([A-Z])/, (_all, first: string) => first.toLowerCase());
  const found = isMap(value) || value instanceof MapEntry ? propertyOf(value, property) : undefined;
  if (found !== undefined) return found;
  const known = Object.keys(value instanceof Tool ? value.methods : methodsOf(value));
  const owner = value instanceof Tool ? value.name : 'this value';
  throw new Error(`the method ${name}() is not supported; ${owner} has ${known.join(', ') || 'none'}`);
}

export function propertyOf(value: unknown, name: string): unknown {
  if (value instanceof MapEntry) return own({ key: value.key, value: value.value }, name);
  if (isMap(value) && Object.hasOwn(value, name)) return value[name];
  if (isMap(value) && typeof value.hasNext === 'boolean')
    return own({ first: value.index === 0, last: !value.hasNext }, name);
  if (isMap(value)) return undefined;
  const suffix = name.charAt(0).toUpperCase() + name.slice(1);
  const getter = findMethod(value, `get${suffix}`) ?? findMethod(value, `is${suffix}`);
  if (getter) return getter();
  return value instanceof Tool ? own(value.methods, 'get')?.(name as never) : undefined;
}

/** What `#foreach` loops over. */
export function itemsOf(value: unknown): unknown[] {
  if (value instanceof Tool) return (own(value.methods, 'iterator')?.() as unknown[] | undefined) ?? [];
  return Array.isArray(value) ? value : isMap(value) ? Object.values(value) : [];
}

/** Null, false, zero and whatever is empty are false. */
export function isTrue(value: unknown): boolean {
  if (isNumber(value)) return toNumber(value) !== 0;
  return Boolean(value) && findMethod(value, 'isEmpty')?.() !== true;
}
