/*
 * Groovy values are JavaScript's own where those fit: null, boolean, string, number (an Integer), bigint (a Long),
 * array (a List), Set, Map, Uint8Array (a byte[]) and function (a Closure). The rest extend JavaObject.
 */

import { raise } from './exceptions.js';
import { JavaObject } from './java-object.js';

export { JavaObject };

export type Closure = ((...args: unknown[]) => unknown) & { delegate?: unknown };
export type GroovyMap = Map<unknown, unknown>;

/** Methods by name. Each declares every argument that it takes, so that its `length` bounds a call. */
export type Methods<Self> = Readonly<Record<string, (self: Self, ...args: unknown[]) => unknown>>;

export class Entry extends JavaObject {
  readonly kind = 'Entry';

  constructor(
    readonly key: unknown,
    readonly value: unknown,
  ) {
    super();
  }

  toString(): string {
    return `${javaText(this.key)}=${javaText(this.value)}`;
  }
}

export class Range extends JavaObject {
  readonly kind = 'Range';

  constructor(
    readonly from: number,
    readonly to: number,
    readonly inclusive: boolean,
  ) {
    super();
  }

  get size(): number {
    return Math.abs(this.to - this.from) + (this.inclusive ? 1 : 0);
  }

  items(): number[] {
    const step = this.to < this.from ? -1 : 1;
    return Array.from({ length: this.size }, (_, index) => this.from + index * step);
  }

  has(value: unknown): boolean {
    if (typeof value !== 'number' || (value === this.to && !this.inclusive)) return false;
    return value >= Math.min(this.from, this.to) && value <= Math.max(this.from, this.to);
  }

  toString(): string {
    return `${this.from}..${this.inclusive ? '' : '<'}${this.to}`;
  }
}

export class StringBuilder extends JavaObject {
  readonly kind = 'StringBuilder';

  constructor(public text: string) {
    super();
  }

  toString(): string {
    return this.text;
  }
}

/** An object that has only its methods and its text, such as a UUID or a JsonSlurper. */
export class Opaque extends JavaObject {
  constructor(
    readonly kind: string,
    readonly text = kind,
  ) {
    super();
  }

  toString(): string {
    return this.text;
  }
}

const KINDS: Record<string, string> = {
  string: 'String',
  number: 'Integer',
  bigint: 'Long',
  boolean: 'Boolean',
  function: 'Closure',
};

export function kindOf(value: unknown): string {
  if (value === null || value === undefined) return 'null';
  if (typeof value !== 'object') return KINDS[typeof value] ?? 'Object';
  if (value instanceof JavaObject) return value.kind;
  if (Array.isArray(value)) return 'List';
  if (value instanceof Map) return 'Map';
  return value instanceof Set ? 'Set' : 'byte[]';
}

/** The items of a List, Set or Range. */
export function collectionItems(value: unknown): unknown[] | undefined {
  if (Array.isArray(value)) return value;
  if (value instanceof Set) return [...value];
  return value instanceof Range ? value.items() : undefined;
}

/** As a GString shows a value: `[a:1]`. */
export function groovyText(value: unknown): string {
  if (typeof value === 'string' || value instanceof Range) return value.toString();
  if (value instanceof Map) {
    const entries = [...value].map(([key, item]) => `${groovyText(key)}:${groovyText(item)}`);
    return `[${entries.join(', ') || ':'}]`;
  }
  const items = value instanceof Uint8Array ? [...new Int8Array(value)] : collectionItems(value);
  return items ? `[${items.map(groovyText).join(', ')}]` : javaText(value);
}

/** As Java shows a value, which is what assigning it to a String gives: `{a=1}`. */
export function javaText(value: unknown): string {
  if (value instanceof Map) return `{${[...value].map(([key, item]) => new Entry(key, item)).join(', ')}}`;
  if (Array.isArray(value) || value instanceof Set) return `[${[...value].map(javaText).join(', ')}]`;
  if (typeof value === 'function' || value instanceof Uint8Array) unsupported('showing as text', value);
  return String(value);
}

export function unsupported(action: string, ...values: unknown[]): never {
  const message = `${action} is not supported for ${values.map(kindOf).join(' and ')}`;
  if (values[0] === null) raise('java.lang.NullPointerException', message);
  throw new TypeError(message);
}

export function wrongArgument(expected: string, value: unknown): never {
  if (value === null) raise('java.lang.NullPointerException', `expected ${expected}, but got null`);
  throw new TypeError(`expected ${expected}, but got ${value === undefined ? 'no argument' : kindOf(value)}`);
}

export const needText = (value: unknown): string =>
  typeof value === 'string' ? value : wrongArgument('a String', value);

export const needInt = (value: unknown): number =>
  typeof value === 'number' ? value : wrongArgument('an Integer', value);

export const needClosure = (value: unknown): Closure =>
  typeof value === 'function' ? (value as Closure) : wrongArgument('a Closure', value);

export const needMap = (value: unknown): GroovyMap =>
  value instanceof Map ? value : wrongArgument('a Map', value);

export const needItems = (value: unknown): unknown[] =>
  collectionItems(value) ?? wrongArgument('a List', value);

/** Checks the `from` and `to` of a substring or sublist. */
export function bounds(from: unknown, to: unknown, length: number): [number, number] {
  const [start, end] = [needInt(from), needInt(to)];
  if (start < 0 || end > length || start > end) {
    raise(
      'java.lang.IndexOutOfBoundsException',
      `the indexes from ${start} up to ${end} are out of range for length ${length}`,
    );
  }
  return [start, end];
}
