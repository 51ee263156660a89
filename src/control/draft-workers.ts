import type { Engine } from '../engine/engine.js';
import { Workers } from '../engine/workers/workers.js';
import { Refusal } from '../base/errors.js';

const IDLE_MS = 60_000;

/**
 * Workers that run only drafts, so that no real call waits behind a half-written script that loops. They
 * exist only while someone is trying drafts.
 */
export class DraftWorkers {
  #workers: Workers | undefined;
  #users = 0;
  #idleTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly draining: AbortSignal,
  ) {
    draining.addEventListener('abort', () => this.#close(), { once: true });
  }

  async use<T>(task: (workers: Workers) => Promise<T>): Promise<T> {
    if (this.draining.aborted) throw new Refusal('unavailable', 'the server is stopping');
    clearTimeout(this.#idleTimer);
    this.#users++;
    try {
      return await task((this.#workers ??= new Workers(this.engine.options, this.engine.keys)));
    } finally {
      if (--this.#users === 0 && this.#workers)
        this.#idleTimer = setTimeout(() => this.#close(), IDLE_MS).unref();
    }
  }

  #close(): void {
    clearTimeout(this.#idleTimer);
    void this.#workers?.close();
    this.#workers = undefined;
  }
}
