import { ScriptIsolate } from './script-isolate.js';

/** A worker's isolate, made on first need and made anew after a script has broken it. */
export class Sandbox {
  #isolate?: ScriptIsolate;

  constructor(private readonly memoryBytes: number) {}

  get isolate(): ScriptIsolate {
    if (!this.#isolate || this.#isolate.isGone) this.#isolate = new ScriptIsolate(this.memoryBytes);
    return this.#isolate;
  }

  forget(mockId: number): void {
    this.#isolate?.forget(mockId);
  }

  discard(): void {
    this.#isolate?.dispose();
  }
}
