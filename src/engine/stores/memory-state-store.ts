import type { Awaitable } from './awaitable.js';
import { SerialQueue } from './serial-queue.js';
import { EMPTY_STATE, type StateStore } from './state-store.js';

export class MemoryStateStore implements StateStore {
  readonly #ports = new Map<number, { state: string; queue: SerialQueue }>();

  read(port: number): string {
    return this.#ports.get(port)?.state ?? EMPTY_STATE;
  }

  readAll(): Map<number, string> {
    return new Map(
      [...this.#ports]
        .filter(([, { state }]) => state !== EMPTY_STATE)
        .map(([port, { state }]) => [port, state]),
    );
  }

  update<T extends { state?: string }>(port: number, change: (state: string) => Awaitable<T>): Promise<T> {
    const entry = this.#ports.get(port) ?? { state: EMPTY_STATE, queue: new SerialQueue() };
    this.#ports.set(port, entry);
    return entry.queue.run(async () => {
      const result = await change(entry.state);
      entry.state = result.state ?? entry.state;
      return result;
    });
  }

  /** Updates that are under way finish on the entry that is dropped here, as if they had come before the reset. */
  reset(port?: number): Promise<void> {
    if (port === undefined) this.#ports.clear();
    else this.#ports.delete(port);
    return Promise.resolve();
  }
}
