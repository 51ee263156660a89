import type { ScriptRole } from '../../sandbox/compile-context.js';
import { getAt, getProperty, putAt } from './runtime/access.js';
import { CLASSES } from './runtime/classes.js';
import { isCase, mapOf, truth } from './runtime/comparison.js';
import { invoke, itemsOf } from './runtime/iteration.js';
import { Pattern } from './runtime/matcher.js';
import { callMethod } from './runtime/methods.js';
import { negate } from './runtime/number-methods.js';
import { needNumber, numberLiteral } from './runtime/numbers.js';
import { OPERATORS } from './runtime/operators.js';
import { type NativeRequest, Request } from './runtime/request.js';
import { cast, coerce, isInstance } from './runtime/types.js';
import { type Closure, groovyText, javaText, needMap, needText, Range } from './runtime/values.js';

const headerValue = (value: unknown): string | string[] =>
  Array.isArray(value) ? value.map(javaText) : javaText(value);

/** What TouK makes of each closure's result. */
const RESULTS: Record<ScriptRole, (result: unknown) => unknown> = {
  predicate: truth,
  response: (result) => javaText(result ?? ''),
  responseHeaders: (result) =>
    Object.fromEntries(
      [...needMap(result ?? new Map())]
        .filter(([, value]) => value !== null)
        .map(([name, value]) => [javaText(name), headerValue(value)]),
    ),
};

/** Translated code sees this as `$groovy`. */
export default {
  run: (role: ScriptRole, request: NativeRequest, closure: Closure) =>
    RESULTS[role](closure(new Request(request))),
  operators: OPERATORS,
  classes: CLASSES,
  number: numberLiteral,
  text: (value: unknown) => groovyText(value instanceof Range ? value.items() : value),
  map: mapOf,
  items: itemsOf,
  call: callMethod,
  get: getProperty,
  getAt,
  putAt,
  invoke,
  truth,
  isCase,
  cast,
  coerce,
  isInstance,
  negate,
  needNumber,
  pattern: (source: unknown) => new Pattern(needText(source)),
  /** `?.` */
  ifPresent: (value: unknown, use: Closure) => (value === null ? null : use(value)),
  /** `*.` */
  spread: (value: unknown, use: Closure) =>
    value === null ? null : itemsOf(value).map((item) => (item === null ? null : use(item))),
  assert(value: unknown, message: () => unknown) {
    if (!truth(value))
      throw new Error(`assertion failed${message() === null ? '' : `: ${groovyText(message())}`}`);
  },
};
