import type { Clock } from './clock.js';
import type { JournalStore } from './journal-store.js';
import type { StateStore } from './state-store.js';
import type { TurnStore } from './turn-store.js';

/** Everything that calls change: uses and scenarios, state, the journal and the clock. A call sees only its own scope. */
export interface Scope {
  readonly turns: TurnStore;
  readonly state: StateStore;
  readonly journal: JournalStore;
  readonly clock: Clock;
}
