import pLimit, { type LimitFunction } from 'p-limit';
import { applyPatch, type StateHolder } from '../../sandbox/state-patch.js';
import type { Awaitable } from './awaitable.js';
import { fillState, type InitialState, type InitialStates } from './initial-state.js';
import { EMPTY_STATE, type StateStore, type VersionedState } from './state-store.js';

/** Holds text or parsed data, whichever was last needed. */
export class PatchedState implements VersionedState {
  version = 0;
  #isClosed = false;
  #holder?: StateHolder;

  constructor(private text: string | undefined) {}

  json(): string {
    return this.text ?? JSON.stringify(this.#holder?.state);
  }

  commit(seenVersion: number | undefined, patchJson: string | undefined, newVersion: number): boolean {
    if (this.#isClosed || seenVersion !== this.version) return false;
    if (patchJson === undefined) return true;
    applyPatch((this.#holder ??= { state: JSON.parse(this.json()) as object }), patchJson);
    this.text = undefined;
    this.version = newVersion;
    return true;
  }

  /** Refuses every later commit, and gives the final text. */
  close(): string {
    this.#isClosed = true;
    return this.json();
  }
}

interface PortEntry {
  current: PatchedState;
  readonly inTurn: LimitFunction;
  /** The keys that initial states have named since the last reset. */
  readonly filled: Set<string>;
  /** Those initial states, so that a call need not look at their keys again. */
  readonly filledFrom: WeakSet<InitialState>;
  /** The latest update, until it has ended. */
  updating?: Promise<unknown>;
}

export class MemoryStateStore implements StateStore {
  readonly #ports = new Map<number, PortEntry>();

  constructor(private readonly initialStates: InitialStates) {}

  async read(port: number): Promise<string> {
    if (this.#unused(port).length > 0) return (await this.versioned(port)).json();
    return this.#ports.get(port)?.current.json() ?? EMPTY_STATE;
  }

  readAll(): Map<number, string> {
    const states = [...this.#ports].map(([port, { current }]) => [port, current.json()] as const);
    return new Map(states.filter(([, state]) => state !== EMPTY_STATE));
  }

  update<T extends { state?: string }>(port: number, change: (state: string) => Awaitable<T>): Promise<T> {
    const entry = this.#entry(port);
    const update = entry.inTurn(async () => {
      this.#fill(port, entry);
      let state = entry.current.close();
      try {
        const result = await change(state);
        state = result.state ?? state;
        return result;
      } finally {
        entry.current = new PatchedState(state);
      }
    });
    const updating: Promise<unknown> = Promise.allSettled([update]).then(() => {
      if (entry.updating === updating) entry.updating = undefined;
    });
    entry.updating = updating;
    return update;
  }

  async versioned(port: number): Promise<VersionedState> {
    const entry = this.#entry(port);
    while (entry.updating) await entry.updating;
    this.#fill(port, entry);
    return entry.current;
  }

  /** Calls that are under way finish on the entry that is dropped here, as if they had come before the reset. */
  reset(port?: number): Promise<void> {
    if (port === undefined) this.#ports.clear();
    else this.#ports.delete(port);
    return Promise.resolve();
  }

  #unused(port: number, entry = this.#ports.get(port)): InitialState[] {
    return this.initialStates(port).filter((initial) => !entry?.filledFrom.has(initial));
  }

  #fill(port: number, entry: PortEntry): void {
    const unused = this.#unused(port, entry);
    if (unused.length === 0) return;
    entry.current = new PatchedState(fillState(entry.current.close(), unused, entry.filled));
    for (const initial of unused) entry.filledFrom.add(initial);
  }

  #entry(port: number): PortEntry {
    const entry = this.#ports.get(port) ?? {
      current: new PatchedState(EMPTY_STATE),
      inTurn: pLimit(1),
      filled: new Set(),
      filledFrom: new WeakSet(),
    };
    this.#ports.set(port, entry);
    return entry;
  }
}
