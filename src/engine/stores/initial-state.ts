import type { Limits } from '../../base/limits.js';
import { stringifyJson } from '../../json/json.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import { EMPTY_STATE } from './state-store.js';

/** One mock's `initialState`: each key, with its value as JSON. */
export type InitialState = ReadonlyMap<string, string>;

/** Those of a port's mocks, in their order. A store asks when the state is needed, so nothing is written at load. */
export type InitialStates = (port: number) => readonly InitialState[];

export function initialStateOf(
  { initialState }: MockDefinition,
  { stateBytes }: Limits,
): InitialState | undefined {
  if (!initialState) return undefined;
  const initial = new Map(Object.entries(initialState).map(([key, value]) => [key, stringifyJson(value)]));
  if (Buffer.byteLength(fillState(EMPTY_STATE, [initial])) <= stateBytes) return initial;
  throw new Error(`is larger than ${stateBytes} bytes, the limit on state; raise it with --max-state-size`);
}

/**
 * Gives `state` the keys that it lacks, and notes every key in `filled`. One that is noted already is passed over,
 * so that a key that was deleted stays away until a reset.
 */
export function fillState(
  state: string,
  initial: readonly InitialState[],
  filled = new Set<string>(),
): string {
  let present: object | undefined;
  const members = state === EMPTY_STATE ? [] : [state.slice(1, -1)];
  for (const [key, json] of initial.flatMap((each) => [...each])) {
    if (filled.has(key)) continue;
    filled.add(key);
    present ??= JSON.parse(state) as object;
    if (!Object.hasOwn(present, key)) members.push(`${JSON.stringify(key)}:${json}`);
  }
  return present ? `{${members.join()}}` : state;
}
