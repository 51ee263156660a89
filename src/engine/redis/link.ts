import type { Redis } from 'ioredis';
import type { Log } from '../../base/log.js';
import type { Argument, Script } from './script.js';

/** The way to Redis, with the keys and channels of one scope: the server, or a space. */
export interface Link {
  /** Names this process among the replicas. */
  readonly id: string;
  readonly log: Log;
  /** Why Redis cannot be used. Undefined while it can. */
  readonly outage: string | undefined;
  /** Redis has reached its `maxmemory`, and refuses writes. */
  readonly isFull: boolean;
  key(name: string): string;
  channel(name: string): string;
  /** @throws Refusal */
  open(): Promise<void>;
  close(): void;
  /** @throws Refusal, at once while Redis is down. */
  run<T>(command: (redis: Redis) => Promise<T>): Promise<T>;
  /** `keys` get the prefix. */
  evaluate<T>(script: Script, keys: readonly string[], values?: readonly Argument[]): Promise<T>;
  /** The subscription is renewed after a reconnection. */
  listen(name: string, hear: (message: Buffer) => void): Promise<void>;
  /** Messages already sent are still delivered. */
  stopListening(name: string): Promise<void>;
  /** Runs `work` on each reconnection, and regularly while connected, but never twice at once. Gives the way to stop. */
  onBeat(work: () => Promise<unknown>): () => void;
  /** The listener is called when Redis goes down or comes back. Gives the way to stop. */
  onChange(listener: () => void): () => void;
}
