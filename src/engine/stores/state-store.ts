import type { Awaitable } from './awaitable.js';

export const EMPTY_STATE = '{}';

/** Scripts' `state`, one JSON text per port. */
export interface StateStore {
  read(port: number): Awaitable<string>;
  /** Every port whose state has been written. */
  readAll(): Awaitable<Map<number, string>>;
  /**
   * Runs `change` as if no other update of the port ran meanwhile, and stores the `state` that it gives, if any.
   * `change` may be run more than once, so it must have no other effect.
   */
  update<T extends { state?: string }>(port: number, change: (state: string) => Awaitable<T>): Promise<T>;
  /** Without a port: all of them. */
  reset(port?: number): Promise<void>;
}
