import type { Limits } from '../base/limits.js';
import { WorkerKeys } from './host-functions.js';
import { ScriptIsolate } from './script-isolate.js';

/** A worker's isolate, made on first need and made anew after a script has broken it. */
export class Sandbox {
  readonly keys = new WorkerKeys();
  #isolate?: ScriptIsolate;

  constructor(private readonly limits: Limits) {}

  get isolate(): ScriptIsolate {
    if (!this.#isolate || this.#isolate.isGone) this.#isolate = new ScriptIsolate(this.limits, this.keys);
    return this.#isolate;
  }

  /** Makes the isolate ahead of the first script. If that fails, the first script reports it. */
  warmUp(): void {
    try {
      this.#isolate ??= new ScriptIsolate(this.limits, this.keys);
    } catch {
      // XML and schemas need no isolate.
    }
  }

  forget(id: number): void {
    this.#isolate?.forget(id);
  }

  discard(): void {
    this.#isolate?.dispose();
  }
}
