import type { ScriptIsolate } from './script-isolate.js';

/** A worker's handle on its copy of a port's state, which lives in the isolate. */
export class WorkerState {
  #holder?: ScriptIsolate;
  #keepsLastChanges = false;

  constructor(
    readonly id: number,
    /** Which of the main process's versions the copy is. */
    public version: number,
    /** Kept until the first change, since the isolate may be lost. */
    private json: Buffer | undefined,
  ) {}

  /** Does nothing when a changed copy went with an earlier isolate. */
  loadInto(isolate: ScriptIsolate, mostBytes: number): void {
    if (this.#holder === isolate || !this.json) return;
    isolate.loadState(this.id, this.json, mostBytes);
    this.#holder = isolate;
  }

  isIn(isolate: ScriptIsolate): boolean {
    return this.#holder === isolate;
  }

  /** Whether the isolate is still to be told of a commit. Ask once, when a call begins. */
  takeCommit(): boolean {
    const isDue = this.#keepsLastChanges;
    this.#keepsLastChanges = false;
    return isDue;
  }

  /** Keeps what the latest call changed. The isolate is told with the next call, which saves a trip. */
  commit(version: number): void {
    this.version = version;
    this.json = undefined;
    this.#keepsLastChanges = true;
  }
}
