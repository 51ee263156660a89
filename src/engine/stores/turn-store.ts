import type { Awaitable } from './awaitable.js';

/** A mock that matches a call, with all that decides whether it is its turn. */
export interface TurnCandidate {
  readonly id: number;
  readonly priority: number;
  readonly order: number;
  /** Undefined: unlimited. */
  readonly maxUses: number | undefined;
  readonly cyclic: boolean;
  /** Its uses must be counted even if they are unlimited. */
  readonly counted: boolean;
  readonly scenario: { name: string; required?: readonly string[]; next?: string } | undefined;
}

export interface Turn {
  /** An index into the candidates. */
  winner: number;
  /** How many times the winner was used before. */
  use: number;
}

export interface Scenarios {
  /** While paused, calls change no scenario's state. */
  paused: boolean;
  /** Only the scenarios that have been moved or set. */
  states: Map<string, string>;
}

/** Uses, rotation and scenarios: one store, because a call must check and change them in one atomic step. */
export interface TurnStore {
  /**
   * Picks the first candidate that has a use left and is in the right state, takes a use, and moves its
   * scenario. A cyclic mock that runs out goes behind every mock up to `lastOrder`.
   */
  claim(candidates: readonly TurnCandidate[], lastOrder: number): Awaitable<Turn | undefined>;
  /** A cheap hint that saves running the predicates of used-up mocks. It may wrongly say false, never true. */
  knownUsedUp(id: number): boolean;
  /** How many times each mock has been used, over all its cycles. */
  uses(ids: readonly number[]): Awaitable<number[]>;
  /** Refills these mocks and puts them back in their places. */
  refill(ids: readonly number[]): Awaitable<void>;
  scenarios(): Awaitable<Scenarios>;
  setScenario(name: string, state: string): Awaitable<void>;
  pauseScenarios(paused: boolean): Awaitable<void>;
  /** Without names: resets them all, and ends a pause. */
  resetScenarios(names?: readonly string[]): Awaitable<void>;
}
