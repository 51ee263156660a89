import { START_STATE } from '../../model/mock-definition.js';

const NOT_STARTED = 'not_started';

/** mmock's states are in lower case, so upper case is free for its own state named `start`. */
export function nativeState(written: string): string {
  const state = written.toLowerCase();
  if (state === START_STATE) return state.toUpperCase();
  return state === NOT_STARTED ? START_STATE : state;
}

export const mmockState = (state: string): string =>
  state === START_STATE ? NOT_STARTED : state.toLowerCase();
