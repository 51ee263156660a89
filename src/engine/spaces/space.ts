import type { Registry } from '../registry/registry.js';
import type { Replicas } from '../replicas.js';
import type { SpaceRecord } from './space-store.js';

/** What a space needs of its engine. */
export interface SpaceEngine {
  readonly mocks: Registry;
  readonly options: { readonly replicas?: Replicas };
  close(): Promise<void>;
}

/** A test's private view of the server: an engine with stores and mocks of its own, which also sees the server's mocks. */
export class Space<Engine extends SpaceEngine> {
  readonly #ending = new AbortController();
  #wasUsed = false;
  #holders = 0;

  constructor(
    readonly record: SpaceRecord,
    readonly engine: Engine,
  ) {}

  /** Aborts when the space ends, or this process stops serving it. */
  get ended(): AbortSignal {
    return this.#ending.signal;
  }

  markUsed(): void {
    this.#wasUsed = true;
  }

  /** Keeps it from being idle until the function that this gives is called. */
  hold(): () => void {
    this.#holders++;
    return () => {
      this.#holders--;
      this.markUsed();
    };
  }

  /** Whether it has been used since the last sweep. It then counts as unused again. */
  sweepUsed(): boolean {
    const wasUsed = this.#wasUsed;
    this.#wasUsed = false;
    return wasUsed || this.#holders > 0;
  }

  async close(): Promise<void> {
    this.#ending.abort();
    await this.engine.close();
    await this.engine.options.replicas?.close();
  }
}
