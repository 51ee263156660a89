import type { Readable } from 'node:stream';

const SOONEST_CHECK_MS = 50;

/**
 * The time for which the server has stopped reading a request's body, to wait for room or for a proxy's target.
 * It is not the client's fault, so it does not count towards `--upload-timeout`.
 */
export class UploadPauses {
  #endedMs = 0;
  #since?: number;

  constructor(private readonly incoming: Readable) {
    const note = (): void => {
      this.#endedMs = this.#totalMs;
      // A `resume` is emitted a tick late, by when the stream may have paused again.
      this.#since = incoming.isPaused() ? performance.now() : undefined;
    };
    incoming.on('pause', note).on('resume', note);
  }

  get #totalMs(): number {
    return this.#endedMs + (this.#since === undefined ? 0 : performance.now() - this.#since);
  }

  /** For when the timeout has run out. Calls `expire` once the client has had the paused time back. */
  makeUp(expire: () => void): void {
    const ranOutAt = performance.now();
    let timer: NodeJS.Timeout | undefined;
    const check = (): void => {
      const owedMs = this.#totalMs - (performance.now() - ranOutAt);
      if (owedMs <= 0) expire();
      else timer = setTimeout(check, Math.max(owedMs, SOONEST_CHECK_MS)).unref();
    };
    this.incoming.once('close', () => clearTimeout(timer));
    check();
  }
}
