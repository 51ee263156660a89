import type { Awaitable } from './awaitable.js';

export const EMPTY_STATE = '{}';

/** Scripts' `state`, one JSON object per port. */
export interface StateStore {
  read(port: number): Awaitable<string>;
  /** Every port whose state has been written. */
  readAll(): Awaitable<Map<number, string>>;
  /**
   * Runs `change` as if no other update of the port ran meanwhile, and stores the `state` that it gives, if any.
   * `change` may be run more than once, so it must have no other effect.
   */
  update<T extends { state?: string }>(port: number, change: (state: string) => Awaitable<T>): Promise<T>;
  /** Only where the state is in this process. It waits for the updates under way, and lasts until the next. */
  versioned?(port: number): Awaitable<VersionedState>;
  /** Without a port: all of them. */
  reset(port?: number): Promise<void>;
}

/** A state that calls change by patches and without a lock, so that many can be under way at once. */
export interface VersionedState {
  readonly version: number;
  json(): string;
  /** Applies a call's patch, if it has one. Gives false, and changes nothing, if the call saw another version. */
  commit(seenVersion: number | undefined, patchJson: string | undefined, newVersion: number): boolean;
}
