import type { Awaitable } from '../stores/awaitable.js';

export interface SpaceRecord {
  readonly id: string;
  readonly name?: string;
  readonly createdAt: number;
  /** It ends once it has not been used for this long. */
  readonly idleMs: number;
}

/** Which spaces exist. What is inside one is in that space's own stores. */
export interface SpaceStore {
  /** Gives false, and adds nothing, if there are already `most`. */
  add(record: SpaceRecord, most: number): Awaitable<boolean>;
  remove(id: string): Awaitable<void>;
  /** Notes that these spaces are in use, removes those that have been idle for too long, and gives the rest. */
  sweep(used: readonly string[]): Awaitable<SpaceRecord[]>;
}

export class MemorySpaceStore implements SpaceStore {
  readonly #spaces = new Map<string, { record: SpaceRecord; usedAt: number }>();

  add(record: SpaceRecord, most: number): boolean {
    if (this.#spaces.size >= most) return false;
    this.#spaces.set(record.id, { record, usedAt: performance.now() });
    return true;
  }

  remove(id: string): void {
    this.#spaces.delete(id);
  }

  sweep(used: readonly string[]): SpaceRecord[] {
    const [now, isUsed] = [performance.now(), new Set(used)];
    for (const [id, space] of this.#spaces) {
      if (isUsed.has(id)) space.usedAt = now;
      else if (now - space.usedAt >= space.record.idleMs) this.#spaces.delete(id);
    }
    return [...this.#spaces.values()].map(({ record }) => record);
  }
}
