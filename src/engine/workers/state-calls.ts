import { Resource } from '../../sandbox/pool/resource.js';
import { fillState } from '../stores/initial-state.js';
import { PatchedState } from '../stores/memory-state-store.js';
import type { VersionedState } from '../stores/state-store.js';
import type { CallResult, WorkerResource } from './jobs.js';
import type { CallInput } from './worker-steps.js';

/** A call that has lost to other writers this often takes the lock. */
const UNLOCKED_TRIES = 3;

/** Runs a job on a worker's copy of the state. With `newVersion`, the copy keeps the changes and takes that number. */
type Run = (copy: Resource, newVersion: number | undefined) => Promise<CallResult>;

/**
 * Runs the calls that use `state`. A worker keeps a copy, runs such calls on it one after another, and reports
 * what each changed. The main process stores that only if the call saw the current version, and otherwise runs the
 * call again on a new copy. So no update is lost, no call waits for a lock, and a worker may die at any time.
 */
export class StateCalls {
  readonly #copies = new Map<number, { state: VersionedState; copy: Resource }>();
  #lastVersion = 0;
  #isClosed = false;

  constructor(private readonly release: (copy: Resource) => void) {}

  async run({ request, scope, dryRun, initialState }: CallInput, run: Run): Promise<CallResult> {
    const { port } = request.data;
    const store = scope.state;
    if (initialState) return this.#runOnOwnCopy(fillState(await store.read(port), [initialState]), run);
    for (let tries = 0; store.versioned && tries < UNLOCKED_TRIES; tries++) {
      const state = await store.versioned(port);
      if (this.#isClosed) break;
      const copy = this.#sharedCopy(port, state);
      const newVersion = ++this.#lastVersion;
      const result = await run(copy, dryRun ? undefined : newVersion);
      const { seenState } = result;
      if (!seenState || state.commit(seenState.version, dryRun ? undefined : seenState.patch, newVersion))
        return result;
      if (this.#copies.get(port)?.copy === copy) this.#drop(port);
    }
    const runAlone = (json: string): Promise<CallResult & { state?: string }> =>
      this.#runOnOwnCopy(json, run);
    return dryRun ? runAlone(await store.read(port)) : store.update(port, runAlone);
  }

  /** Frees the workers' copies. Calls that are still under way make their own. */
  close(): void {
    this.#isClosed = true;
    for (const port of this.#copies.keys()) this.#drop(port);
  }

  async #runOnOwnCopy(json: string, run: Run): Promise<CallResult & { state?: string }> {
    const state = new PatchedState(json);
    const copy = copyOf(state);
    const result = await run(copy, undefined).finally(() => this.release(copy));
    const patch = result.seenState?.patch;
    return patch !== undefined && state.commit(0, patch, 0) ? { ...result, state: state.json() } : result;
  }

  #sharedCopy(port: number, state: VersionedState): Resource {
    const known = this.#copies.get(port);
    if (known?.state === state) return known.copy;
    this.#drop(port);
    const copy = copyOf(state);
    this.#copies.set(port, { state, copy });
    return copy;
  }

  #drop(port: number): void {
    const known = this.#copies.get(port);
    this.#copies.delete(port);
    if (known) this.release(known.copy);
  }
}

/** A worker gets the state as it is when that worker first needs it. */
const copyOf = (state: VersionedState): Resource =>
  new Resource(() => ({
    header: { kind: 'state', version: state.version } satisfies WorkerResource,
    body: Buffer.from(state.json()),
  }));
