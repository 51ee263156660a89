// Names that are no variables, inside `with` or a builder.
import { findProperty, putAt, setterOf } from './access.js';
import { GPath } from './gpath.js';
import { callMethod, findMethod } from './methods.js';
import { running } from './run-state.js';
import { JavaObject } from './values.js';

/** In the order in which Groovy asks them. */
function delegates(): unknown[] {
  const inward = running.delegates.toReversed();
  return [...inward.filter((each) => each.comesFirst), ...inward.filter((each) => !each.comesFirst)].map(
    ({ value }) => value,
  );
}

export function callOnDelegate(name: string, args: unknown[]): unknown {
  const takes = (value: unknown): boolean =>
    args.length < (findMethod(value, name)?.length ?? 0) ||
    (value instanceof JavaObject && value.methodMissing !== undefined);
  const all = delegates();
  if (all.length === 0) throw new TypeError(`there is no method ${name}() here`);
  return callMethod(all.find(takes) ?? all[0], name, args);
}

export function getFromDelegate(name: string): unknown {
  const innermost = running.delegates.at(-1);
  if (name === 'delegate' && innermost) return innermost.value;
  for (const delegate of delegates()) {
    const value = findProperty(delegate, name);
    if (value !== undefined) return value;
  }
  if (running.variables.has(name)) return running.variables.get(name);
  throw new TypeError(`"${name}" is not a variable here; declare it with def`);
}

export function setOnDelegate(name: string, value: unknown): unknown {
  const owner = delegates().find(
    (each) => each instanceof Map || each instanceof GPath || setterOf(each, name),
  );
  return putAt(owner ?? running.variables, name, value);
}
