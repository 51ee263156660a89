import type { Writable } from 'node:stream';

const BATCH_MS = 20;
const LARGEST_BACKLOG = 1024 * 1024;

/** Writes lines in batches. When nobody reads them it drops lines, so that it neither waits nor grows. */
export class LineSink {
  #batch = '';
  #dropped = 0;
  #timer?: NodeJS.Timeout;

  constructor(
    private readonly stream: Writable,
    private readonly droppedNotice: (count: number) => string,
  ) {
    // The reader has gone (EPIPE), or the disk is full. Serving matters more than logging.
    stream.on('error', () => undefined);
  }

  write(line: string): void {
    if (this.#batch.length + this.stream.writableLength > LARGEST_BACKLOG) {
      this.#dropped++;
      return;
    }
    if (this.#dropped > 0) this.#batch += `${this.droppedNotice(this.#dropped)}\n`;
    this.#dropped = 0;
    this.#batch += `${line}\n`;
    this.#timer ??= setTimeout(() => this.flush(), BATCH_MS);
  }

  /** For last words, which are never dropped. */
  writeNow(line: string): void {
    this.#batch += `${line}\n`;
    this.flush();
  }

  flush(): void {
    clearTimeout(this.#timer);
    if (this.#batch !== '') this.stream.write(this.#batch);
    this.#timer = undefined;
    this.#batch = '';
  }
}
