// This file also runs inside the isolate.
import { setOwn } from '../json/json.js';

/** A place in a `StateHolder`, with its new value, or without one to delete it. A list's `length` is a place too. */
type Change = [path: string[], value?: unknown];

/** The state has a key of its own, so that replacing all of it is a change like any other. */
export interface StateHolder {
  state: object;
}

/** Makes the changes of one call. The main process and the isolate both do, so their copies stay the same. */
export function applyPatch(holder: StateHolder, patchJson: string): void {
  for (const change of JSON.parse(patchJson) as Change[]) {
    const { 0: path, 1: value } = change;
    const key = path.pop() as string;
    const parent = path.reduce(ownMember, holder);
    if (change.length === 1) Reflect.deleteProperty(parent, key);
    else if (key === 'length' && Array.isArray(parent)) resize(parent, value as number);
    else setOwn(parent as Record<string, unknown>, key, value);
  }
}

function ownMember(parent: object, key: string): object {
  if (!Object.hasOwn(parent, key)) throw new Error(`the state has no "${key}" to change`);
  return (parent as Record<string, object>)[key] as object;
}

function resize(list: unknown[], length: number): void {
  while (list.length < length) list.push(null);
  list.length = length;
}
