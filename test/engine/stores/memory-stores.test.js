import { MemoryJournalStore } from '../../../src/engine/stores/memory-journal-store.js';
import { MemoryStateStore } from '../../../src/engine/stores/memory-state-store.js';
import { MemoryTurnStore } from '../../../src/engine/stores/memory-turn-store.js';
import { storeSuite } from './store-suite.js';

storeSuite((limits) => {
  const stores = {
    turns: new MemoryTurnStore(),
    state: new MemoryStateStore(() => []),
    journal: new MemoryJournalStore(limits),
  };
  return [stores, stores];
});
