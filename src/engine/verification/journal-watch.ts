import { isWithin, type JournalEntry, type JournalStore } from '../stores/journal-store.js';
import type { CallJudge } from './call-judge.js';
import { callsUnderWay } from './calls-under-way.js';

/** Under a flood of calls, the new ones are read at most this often. */
const GATHER_MS = 10;

/** Hears of new calls that may pass some filters, from its creation until `close`. */
export class JournalWatch {
  readonly close: () => void;
  #hasNews = false;
  #onNews?: () => void;

  constructor(journal: JournalStore, judges: readonly CallJudge[]) {
    const hear = (entry: JournalEntry, isSample = false): void => {
      const isFor = (judge: CallJudge): boolean =>
        isWithin(judge.scope, entry) && (isSample || judge.mayMatch(entry));
      if (this.#hasNews || !judges.some(isFor)) return;
      this.#hasNews = true;
      this.#onNews?.();
    };
    const unsubscribe = journal.subscribe((entry, event, isSample) => {
      if (event === 'added') hear(entry, isSample);
    });
    const { listeners } = callsUnderWay(journal);
    listeners.add(hear);
    this.close = () => {
      unsubscribe();
      listeners.delete(hear);
    };
  }

  /** Ends when a call has come since the last wait ended, when the time is up, or on `signal`. */
  wait(mostMs: number, signal: AbortSignal | undefined): Promise<void> {
    return new Promise((resolve) => {
      const end = (): void => {
        clearTimeout(timer);
        signal?.removeEventListener('abort', end);
        [this.#hasNews, this.#onNews] = [false, undefined];
        resolve();
      };
      let timer = setTimeout(end, mostMs);
      this.#onNews = () => {
        clearTimeout(timer);
        timer = setTimeout(end, Math.min(GATHER_MS, mostMs));
      };
      signal?.addEventListener('abort', end);
      if (signal?.aborted) end();
      else if (this.#hasNews) this.#onNews();
    });
  }
}
