import { BYTES_METHODS } from './bytes.js';
import { compare, equal, javaEqual } from './comparison.js';
import { type JavaException, raise } from './exceptions.js';
import type { Extension } from './extension.js';
import { GPATH_METHODS } from './gpath-methods.js';
import { AGGREGATE_METHODS, ITERABLE_METHODS } from './iterable-methods.js';
import { invoke, invokeOn } from './iteration.js';
import { readJson } from './json.js';
import { JSON_BUILDER_METHODS } from './json-builder.js';
import { LIST_METHODS, SEQUENCE_METHODS, SET_METHODS } from './list-methods.js';
import { ENTRY_METHODS, MAP_METHODS } from './map-methods.js';
import { Matcher, MATCHER_METHODS, type Pattern } from './matcher.js';
import { NUMBER_METHODS } from './number-methods.js';
import { Double, NUMBER_KINDS } from './numbers.js';
import { leftShift, minus, plus } from './operators.js';
import { STRING_METHODS } from './string-methods.js';
import {
  groovyText,
  JavaObject,
  kindOf,
  type Methods,
  needInt,
  needText,
  type Opaque,
  type StringBuilder,
} from './values.js';

/** Even a builder has these. */
const OBJECT_METHODS: Methods<unknown> = {
  toString: groovyText,
  with: (self, closure) => invokeOn(self, closure, [self]),
  tap(self, closure) {
    invokeOn(self, closure, [self]);
    return self;
  },
};

const ANY_VALUE: Methods<unknown> = {
  ...OBJECT_METHODS,
  ...ITERABLE_METHODS,
  compareTo: compare,
  equals: (self, other) => (Array.isArray(self) || self instanceof Map ? equal : javaEqual)(self, other),
  plus,
  minus,
};

const BUILDER_METHODS: Methods<StringBuilder> = {
  append: leftShift,
  length: (self) => self.text.length,
  size: (self) => self.text.length,
};

const RANDOM_METHODS: Methods<Opaque> = {
  nextInt: (_, bound) => Math.floor(Math.random() * (bound === undefined ? 2 ** 32 : needInt(bound))) | 0,
  nextBoolean: () => Math.random() < 0.5,
  nextDouble: () => new Double(Math.random()),
};

const EXCEPTION_METHODS: Methods<JavaException> = {
  getMessage: (self) => self.message,
  getLocalizedMessage: (self) => self.message,
  getCause: (self) => self.cause,
  printStackTrace: (self) => console.log(self.toString()),
};

const SEQUENCE = { ...AGGREGATE_METHODS, ...SEQUENCE_METHODS };

const BY_KIND: Record<string, Methods<never>> = {
  ...Object.fromEntries(NUMBER_KINDS.map((kind) => [kind, NUMBER_METHODS])),
  String: STRING_METHODS,
  List: { ...SEQUENCE, ...LIST_METHODS },
  Set: { ...SEQUENCE, ...SET_METHODS },
  Range: SEQUENCE,
  Map: { ...AGGREGATE_METHODS, ...MAP_METHODS },
  Entry: ENTRY_METHODS,
  GPathResult: { ...SEQUENCE, ...GPATH_METHODS },
  Matcher: { ...AGGREGATE_METHODS, ...MATCHER_METHODS },
  Pattern: { matcher: (self: Pattern, text) => new Matcher(needText(text), self.source) },
  'byte[]': { ...AGGREGATE_METHODS, ...BYTES_METHODS },
  StringBuilder: BUILDER_METHODS,
  Throwable: EXCEPTION_METHODS,
  Random: RANDOM_METHODS,
  JsonSlurper: { parseText: (_, text) => readJson(needText(text)) },
  JsonBuilder: JSON_BUILDER_METHODS,
};

export const own = <T>(table: Readonly<Record<string, T>> | undefined, name: string): T | undefined =>
  table && Object.hasOwn(table, name) ? table[name] : undefined;

export function addMethods(tables: Extension['methods']): void {
  for (const [kind, methods] of Object.entries(tables)) BY_KIND[kind] = { ...BY_KIND[kind], ...methods };
}

export function findMethod(receiver: unknown, name: string): Methods<unknown>[string] | undefined {
  const method = own(BY_KIND[kindOf(receiver)], name) as Methods<unknown>[string] | undefined;
  return (
    method ?? own(receiver instanceof JavaObject && receiver.methodMissing ? OBJECT_METHODS : ANY_VALUE, name)
  );
}

/** The most arguments that any method of this name takes; undefined when there is no such method. */
export function mostArguments(name: string, extensions: readonly Extension[]): number | undefined {
  if (name === 'call') return Infinity;
  const tables = [BY_KIND, ...extensions.map(({ methods }) => methods)].flatMap((each) =>
    Object.values(each),
  );
  const methods = [ANY_VALUE, ...tables].flatMap((table) => own(table, name) ?? []);
  return methods.length > 0 ? Math.max(1, ...methods.map((method) => method.length)) - 1 : undefined;
}

export function callMethod(receiver: unknown, name: string, args: unknown[]): unknown {
  if (name === 'call') return invoke(receiver, args);
  const method = findMethod(receiver, name);
  if (method && args.length < Math.max(method.length, 1)) return method(receiver, ...args) ?? null;
  if (receiver instanceof JavaObject && receiver.methodMissing)
    return receiver.methodMissing(name, args) ?? null;
  if (receiver === null)
    raise('java.lang.NullPointerException', `Cannot invoke method ${name}() on null object`);
  throw new TypeError(`cannot call ${name}(${args.map(kindOf).join(', ')}) on ${kindOf(receiver)}`);
}
