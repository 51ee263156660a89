import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import pLimit from 'p-limit';
import { packageFile } from '../base/package-file.js';
import type { ContentOptions, HeardCall, RecordingContent } from './recording-content.js';

/** A `RecordingContent` in a thread of its own, because its work grows with the calls and their bodies. */
export class RecordingThread {
  readonly #worker: Worker;
  readonly #inTurn = pLimit(1);
  /** What ended the thread, such as a lack of memory. */
  #crash?: Error;

  constructor(options: ContentOptions) {
    this.#worker = new Worker(packageFile('dist/recording-thread.js'), { workerData: options, execArgv: [] });
    this.#worker.on('error', (error: Error) => (this.#crash = error));
  }

  add(call: HeardCall): Promise<ReturnType<RecordingContent['add']>> {
    return this.#ask(call);
  }

  render(): Promise<{ bytes: Uint8Array; written: number }> {
    return this.#ask('render');
  }

  async close(): Promise<void> {
    await this.#inTurn(() => {
      this.#crash ??= new Error('the recording has stopped');
      return this.#worker.terminate();
    });
  }

  #ask<T>(message: HeardCall | 'render'): Promise<T> {
    return this.#inTurn(async () => {
      if (this.#crash) throw this.#crash;
      this.#worker.postMessage(message, []);
      const [{ value, failure }] = (await once(this.#worker, 'message')) as [{ value: T; failure?: string }];
      if (failure !== undefined) throw new Error(failure);
      return value;
    });
  }
}
