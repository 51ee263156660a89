import type { JournalStore } from './journal-store.js';
import type { StateStore } from './state-store.js';
import type { TurnStore } from './turn-store.js';

/** Everything that calls change. */
export interface Stores {
  readonly turns: TurnStore;
  readonly state: StateStore;
  readonly journal: JournalStore;
}
