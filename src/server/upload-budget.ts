import type { IncomingMessage } from 'node:http';
import type { DeliveryHost } from '../respond/exchange.js';

/** A body up to this size is not counted, so that ordinary calls never wait for large ones. */
export const FREE_BYTES = 64 * 1024;

/** The part of the budget that one call holds. */
export interface UploadShare {
  /** Sets how many bytes the call holds. Gives a promise where it must wait for them; wait before asking again. */
  readonly resize: (bytes: number) => Promise<void> | undefined;
  readonly release: () => void;
}

export type ShareFor = (incoming: IncomingMessage) => UploadShare;

interface Holder {
  bytes: number;
}

/**
 * Bounds the request bodies that are in memory at once. Calls take bytes as they arrive, so a chunked upload needs
 * no known size, and a slow one holds only what it has sent. Half-read bodies could fill the budget and wait for each
 * other for ever, so one call at a time may go past the limit, until it ends.
 */
class UploadBudget {
  /** Without the bytes of `#overdrawn`. */
  #used = 0;
  #overdrawn?: Holder;
  /** In the order in which they began to wait. */
  readonly #waiting = new Map<Holder, { bytes: number; resume: () => void }>();

  constructor(private readonly limit: number) {}

  share(): UploadShare {
    const holder: Holder = { bytes: 0 };
    return { resize: (bytes) => this.#resize(holder, bytes), release: () => this.#release(holder) };
  }

  #resize(holder: Holder, bytes: number): Promise<void> | undefined {
    if (bytes <= FREE_BYTES || holder === this.#overdrawn) return undefined;
    if (bytes <= holder.bytes) {
      this.#hold(holder, bytes);
      this.#admit();
      return undefined;
    }
    if (this.#waiting.size === 0 && this.#grant(holder, bytes)) return undefined;
    return new Promise((resume) => this.#waiting.set(holder, { bytes, resume }));
  }

  #release(holder: Holder): void {
    this.#hold(holder, 0);
    this.#waiting.delete(holder);
    if (holder === this.#overdrawn) this.#overdrawn = undefined;
    this.#admit();
  }

  #admit(): void {
    for (const [holder, { bytes, resume }] of this.#waiting) {
      if (!this.#grant(holder, bytes)) return;
      this.#waiting.delete(holder);
      resume();
    }
  }

  #grant(holder: Holder, bytes: number): boolean {
    if (this.#used - holder.bytes + bytes <= this.limit) this.#hold(holder, bytes);
    else if (this.#overdrawn) return false;
    else {
      this.#hold(holder, 0);
      this.#overdrawn = holder;
    }
    return true;
  }

  #hold(holder: Holder, bytes: number): void {
    this.#used += bytes - holder.bytes;
    holder.bytes = bytes;
  }
}

/** Hands out the shares of all of a server's mock ports. */
export function uploadShares({ id, limits }: Pick<DeliveryHost, 'id' | 'limits'>): ShareFor {
  // A call that a proxy sends to this same server must not wait for the room that the proxy holds.
  const byHops: UploadBudget[] = [];
  return ({ headers: { via = '' } }) => {
    const hops = via.split(id).length - 1;
    return (byHops[hops] ??= new UploadBudget(limits.inFlightBytes)).share();
  };
}
