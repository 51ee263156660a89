// Mocks share one context, because a context each would cost 0.8 ms and a parse of the request per mock.
// They stay apart because everything that two of them can reach is frozen.

/** These escape the memory limit, or run code after the call has ended. */
export const REMOVED_GLOBALS = [
  'WebAssembly',
  'SharedArrayBuffer',
  'Atomics',
  'FinalizationRegistry',
  'WeakRef',
];

const hardened = new WeakSet<object>();

/** Freezes a value and everything that can be reached from it without calling it. */
export function harden<T>(root: T): T {
  const pending: unknown[] = [root];
  while (pending.length > 0) {
    const value = pending.pop();
    if (Object(value) !== value || hardened.has(value as object)) continue;
    hardened.add(Object.freeze(value as object));
    pending.push(Object.getPrototypeOf(value));
    for (const key of Reflect.ownKeys(value as object)) {
      pending.push(...Object.values(Object.getOwnPropertyDescriptor(value, key) ?? {}));
    }
  }
  return root;
}

export function lockdown(): void {
  for (const name of REMOVED_GLOBALS) Reflect.deleteProperty(globalThis, name);
  // `RegExp.$1` and its kin would show one mock what another matched.
  for (const key of Object.getOwnPropertyNames(RegExp)) {
    if ('get' in (Object.getOwnPropertyDescriptor(RegExp, key) ?? {})) Reflect.deleteProperty(RegExp, key);
  }
  // It can change the pattern of a frozen regular expression.
  Reflect.deleteProperty(RegExp.prototype, 'compile');

  const errors = [
    Error,
    TypeError,
    RangeError,
    SyntaxError,
    ReferenceError,
    URIError,
    EvalError,
    AggregateError,
  ];
  for (const { prototype } of errors)
    keepOverridable(prototype, ['name', 'message', 'toString', 'constructor']);
  keepOverridable(Object.prototype, Object.getOwnPropertyNames(Object.prototype));
  keepOverridable(Function.prototype, ['toString', 'bind', 'constructor']);

  hardenSegmentsOnUse();
  // From Node 22 on, every error has the same two functions as the getter and setter of its `stack`.
  const stackAccessors = Object.getOwnPropertyDescriptor(new Error(), 'stack');
  harden([globalThis, stackAccessors, ...hiddenIntrinsics()]);
}

/** Freezing a prototype would also forbid `error.name = …` and `counts.constructor = 1` on ordinary objects. */
function keepOverridable(prototype: object, keys: string[]): void {
  for (const key of keys) {
    const descriptor = Object.getOwnPropertyDescriptor(prototype, key);
    if (!descriptor || !('value' in descriptor)) continue;
    const original: unknown = descriptor.value;
    const get = Object.assign(() => original, { original });
    Object.defineProperty(prototype, key, {
      get,
      set(this: object, value: unknown) {
        Object.defineProperty(this, key, { value, writable: true, enumerable: true, configurable: true });
      },
    });
  }
}

/** Only a segmenter leads to these two prototypes, and making one here would take longer than all the rest. */
function hardenSegmentsOnUse(): void {
  // oxlint-disable-next-line typescript/unbound-method -- it is called on the segmenter below
  const { segment: original } = Intl.Segmenter.prototype;
  Intl.Segmenter.prototype.segment = function segment(this: Intl.Segmenter, text) {
    const segments = original.call(this, text);
    harden([Object.getPrototypeOf(segments), Object.getPrototypeOf(segments[Symbol.iterator]())]);
    return segments;
  };
}

/** Built-in prototypes that no global names. */
function hiddenIntrinsics(): unknown[] {
  const iterator = [].values() as unknown as { drop?(count: number): unknown };
  const { Iterator } = globalThis as { Iterator?: { from(source: object): unknown } };
  const samples = [
    function* () {},
    async function () {},
    async function* () {},
    iterator,
    new Map().keys(),
    new Set().keys(),
    ''[Symbol.iterator](),
    ''.matchAll(/./g),
    iterator.drop?.(0),
    Iterator?.from({ next: () => ({ done: true }) }),
  ];
  return samples.map((sample): unknown => sample && Object.getPrototypeOf(sample));
}
