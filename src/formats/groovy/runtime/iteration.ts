import { truth } from './comparison.js';
import { GPath } from './gpath.js';
import { Matcher, matchValue } from './matcher.js';
import { delegating } from './run-state.js';
import { collectionItems, Entry, JavaObject, needClosure } from './values.js';

/** What a loop over any value visits. */
export function itemsOf(value: unknown): unknown[] {
  if (value === null) return [];
  if (typeof value === 'string') return value.split('');
  if (value instanceof Map) return [...value].map(([key, item]) => new Entry(key, item));
  if (value instanceof GPath) return value.items();
  if (value instanceof Matcher) return value.all().map(matchValue);
  return value instanceof Uint8Array ? [...new Int8Array(value)] : (collectionItems(value) ?? [value]);
}

/** Calls a closure. One with more parameters than arguments gets an entry or a list spread over them. */
export function invoke(target: unknown, args: unknown[]): unknown {
  if (target instanceof JavaObject && target.methodMissing) return target.methodMissing('call', args);
  const closure = needClosure(target);
  // A closure with an implicit `it` has a length of 0.
  const wanted = Math.max(closure.length, 1);
  let given = args.length === 0 ? [null] : args;
  if (given.length < wanted) {
    given = given.flatMap((arg) => {
      if (arg instanceof Entry) return [arg.key, arg.value];
      return Array.isArray(arg) && args.length === 1 ? (arg as unknown[]) : [arg];
    });
  }
  if (given.length !== wanted)
    throw new TypeError(`a closure of ${wanted} parameters got ${given.length} values`);
  return closure.delegate === undefined
    ? closure(...given)
    : delegating(closure.delegate, false, () => closure(...given));
}

/** Calls a closure whose unknown names are those of `delegate`. */
export const invokeOn = (
  delegate: unknown,
  closure: unknown,
  args: unknown[] = [],
  comesFirst = true,
): unknown => delegating(delegate, comesFirst, () => invoke(closure, args));

/** A closure as a function of one item. Where the closure is optional and absent, the item itself. */
export const mapper =
  (closure: unknown) =>
  (item: unknown): unknown =>
    closure === undefined ? item : invoke(closure, [item]);

export const tester =
  (closure: unknown) =>
  (item: unknown): boolean =>
    truth(mapper(closure)(item));
