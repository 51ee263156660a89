import type { JournalScope, JournalStore } from '../stores/journal-store.js';

/** Under a flood of calls, the journal is read again at most this often. */
const GATHER_MS = 10;

/** Hears of new calls in some scopes, from its creation until `close`. */
export class JournalWatch {
  readonly close: () => void;
  #hasNews = false;
  #onNews?: () => void;

  constructor(journal: JournalStore, scopes: readonly JournalScope[]) {
    this.close = journal.subscribe((entry, event) => {
      const concerns = ({ mockId = entry.mockId, port = entry.request.port }: JournalScope): boolean =>
        mockId === entry.mockId && port === entry.request.port;
      if (this.#hasNews || event !== 'added' || !scopes.some(concerns)) return;
      this.#hasNews = true;
      this.#onNews?.();
    });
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
