import { raise } from './exceptions.js';
import { GPath } from './gpath.js';
import { invokeOn, itemsOf } from './iteration.js';
import { writeJson } from './json.js';
import { collectionItems, type GroovyMap, JavaObject, type Methods } from './values.js';

const isClosure = (value: unknown): boolean => typeof value === 'function';

/** Inside a builder's closure, each call adds a member. */
class Members extends JavaObject {
  readonly kind = 'JsonDelegate';
  readonly map: GroovyMap = new Map();

  override methodMissing(name: string, args: unknown[]): unknown {
    const value = valueOf(args);
    this.map.set(name, value);
    return value;
  }

  toString(): string {
    return this.kind;
  }
}

function objectFrom(closure: unknown, args: unknown[] = []): GroovyMap {
  const members = new Members();
  invokeOn(members, closure, args);
  return members.map;
}

/** As in `lines(items) { … }`, which gives an object for each item. */
const isForEach = (args: unknown[]): boolean =>
  args.length === 2 &&
  isClosure(args[1]) &&
  (args[0] instanceof GPath || collectionItems(args[0]) !== undefined);

function valueOf(args: unknown[]): unknown {
  if (isForEach(args)) return itemsOf(args[0]).map((item) => objectFrom(args[1], [item]));
  const values = args.map((arg) => (isClosure(arg) ? objectFrom(arg) : arg));
  return values.length === 1 ? values[0] : values;
}

/** A closure may stand for an object at any depth. */
export function withoutClosures(value: unknown): unknown {
  if (isClosure(value)) return withoutClosures(objectFrom(value));
  if (value instanceof Map) return new Map([...value].map(([key, item]) => [key, withoutClosures(item)]));
  return Array.isArray(value) ? value.map(withoutClosures) : value;
}

export class JsonBuilder extends JavaObject {
  readonly kind = 'JsonBuilder';

  constructor(public content: unknown) {
    super();
  }

  override methodMissing(name: string, args: unknown[]): unknown {
    if (name === 'call') return (this.content = args.length === 0 ? new Map() : valueOf(args));
    if (isForEach(args)) return (this.content = new Map([[name, valueOf(args)]]));
    const parts = args.map((arg) => (isClosure(arg) ? objectFrom(arg) : arg));
    if (!parts.every((part) => part instanceof Map))
      raise('groovy.json.JsonException', `${name}() on a JsonBuilder takes a map or a closure`);
    return (this.content = new Map([[name, new Map(parts.flatMap((part: GroovyMap) => [...part]))]]));
  }

  toString(margin?: string): string {
    return writeJson(withoutClosures(this.content), margin);
  }
}

export const JSON_BUILDER_METHODS: Methods<JsonBuilder> = {
  getContent: (self) => self.content,
  toPrettyString: (self) => self.toString(''),
};
