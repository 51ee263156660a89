// V8's own serializer is out of an isolate's reach, and would refuse the proxies that `state` is made of.

const ERRORS = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError];
const BOXES = [Boolean, Number, String, BigInt];

type Copies = Map<object, object>;
type ViewClass = new (buffer: ArrayBuffer, offset: number, length: number) => object;

export default function structuredClone(value: unknown, options?: { transfer?: unknown[] }): unknown {
  if (options?.transfer?.length)
    throw cloneError('structuredClone cannot transfer here; leave the option out');
  return copyOf(value, new Map());
}

function copyOf(value: unknown, copies: Copies): unknown {
  if (typeof value === 'function' || typeof value === 'symbol')
    throw cloneError(`a ${typeof value} cannot be cloned`);
  if (typeof value !== 'object' || value === null) return value;
  const known = copies.get(value);
  if (known) return known;
  const copy = shellOf(value, copies);
  // Before its content, which may lead back to it.
  copies.set(value, copy);
  const deep = (member: unknown): unknown => copyOf(member, copies);
  const define = (key: string, enumerable: boolean): unknown =>
    Object.defineProperty(copy, key, {
      value: deep(Reflect.get(value, key)),
      enumerable,
      writable: true,
      configurable: true,
    });
  if (copy instanceof Map) for (const [key, item] of value as typeof copy) copy.set(deep(key), deep(item));
  else if (copy instanceof Set) for (const item of value as typeof copy) copy.add(deep(item));
  else if (copy instanceof Error)
    for (const key of 'cause' in value ? ['stack', 'cause'] : ['stack']) define(key, false);
  else if (Array.isArray(copy) || tagOf(copy) === 'Object')
    for (const key of Object.keys(value)) define(key, true);
  return copy;
}

/** A value of the same kind, without the other values that it holds. */
function shellOf(value: object, copies: Copies): object {
  if (Array.isArray(value)) return Object.assign([], { length: value.length });
  if (value instanceof Map) return new Map();
  if (value instanceof Set) return new Set();
  if (value instanceof Date) return new Date(value.getTime());
  if (value instanceof RegExp) return new RegExp(value.source, value.flags);
  if (value instanceof ArrayBuffer) return value.slice(0);
  if (value instanceof Error)
    return new (ERRORS.find(({ name }) => name === value.name) ?? Error)(value.message);
  if (BOXES.some((box) => value instanceof box)) return Object(value.valueOf()) as object;
  const tag = tagOf(value);
  if (ArrayBuffer.isView(value)) {
    const length = value instanceof DataView ? value.byteLength : (value as Uint8Array).length;
    const View = Reflect.get(globalThis, tag) as ViewClass;
    return new View(copyOf(value.buffer, copies) as ArrayBuffer, value.byteOffset, length);
  }
  if (tag !== 'Object') throw cloneError(`a ${tag} cannot be cloned`);
  return {};
}

const tagOf = (value: object): string => Object.prototype.toString.call(value).slice('[object '.length, -1);

const cloneError = (message: string): Error => Object.assign(new Error(message), { name: 'DataCloneError' });
