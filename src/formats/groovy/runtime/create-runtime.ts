import { getAt, getProperty, putAt } from './access.js';
import { CLASSES } from './classes.js';
import { isCase, mapOf, truth } from './comparison.js';
import { callOnDelegate, getFromDelegate, setOnDelegate } from './delegates.js';
import { caught, JavaException, raise, Thrown } from './exceptions.js';
import type { Extension } from './extension.js';
import { invoke, itemsOf } from './iteration.js';
import { Pattern } from './matcher.js';
import { addMethods, callMethod } from './methods.js';
import { negate } from './number-methods.js';
import { needNumber, numberLiteral, toFloat } from './numbers.js';
import { OPERATORS } from './operators.js';
import { running, sleep } from './run-state.js';
import { cast, coerce, isInstance } from './types.js';
import { type Closure, groovyText, needText, Range, wrongArgument } from './values.js';

/** What translated code sees as `$groovy`. Call it once in a bundle: the extensions join that bundle's tables. */
export function createRuntime(extensions: readonly Extension[]) {
  for (const { methods } of extensions) addMethods(methods);
  return {
    operators: OPERATORS,
    classes: Object.assign({}, CLASSES, ...extensions.map(({ classes }) => classes)) as typeof CLASSES,
    number: numberLiteral,
    text: (value: unknown) => groovyText(value instanceof Range ? value.items() : value),
    map: mapOf,
    items: itemsOf,
    call: callMethod,
    get: getProperty,
    getAt,
    putAt,
    callOnDelegate,
    getFromDelegate,
    setOnDelegate,
    invoke,
    truth,
    isCase,
    cast,
    coerce,
    isInstance,
    negate,
    needNumber,
    caught,
    thrown: (value: unknown) =>
      value instanceof JavaException ? new Thrown(value) : wrongArgument('an exception to throw', value),
    sleep: (ms: unknown) => sleep(Math.trunc(toFloat(needNumber(ms)))),
    pattern: (source: unknown) => new Pattern(needText(source)),
    /** `?.` */
    ifPresent: (value: unknown, use: Closure) => (value === null ? null : use(value)),
    /** `*.` */
    spread: (value: unknown, use: Closure) =>
      value === null ? null : itemsOf(value).map((item) => (item === null ? null : use(item))),
    assert(value: unknown, message: () => unknown) {
      if (truth(value)) return;
      const detail = message();
      raise(
        'java.lang.AssertionError',
        `assertion failed${detail === null ? '' : `: ${groovyText(detail)}`}`,
      );
    },
  };
}

/** Runs one script, and tells how long it slept. One that was stopped at its time limit has not tidied up. */
export function runScript<T>(script: () => T): { result: T; sleptMs: number } {
  running.sleptMs = running.delegates.length = 0;
  running.variables.clear();
  return { result: script(), sleptMs: running.sleptMs };
}
