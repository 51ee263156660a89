import type { Redis } from 'ioredis';
import type { Log } from '../../base/log.js';
import type { Link } from './link.js';
import type { Argument, Script } from './script.js';

/** There may be many spaces, and a beat only mends what a lost message has left. */
const BEATS_SKIPPED = 9;

export const inSpace = (space: string, name: string): string => `space:${space}:${name}`;

/** The server's connections to Redis, with the keys and channels of one space. */
export class SpaceLink implements Link {
  readonly id: string;
  readonly log: Log;
  readonly #channels = new Set<string>();
  readonly #undo: (() => void)[] = [];

  constructor(
    private readonly server: Link,
    private readonly space: string,
  ) {
    ({ id: this.id, log: this.log } = server);
  }

  get outage(): string | undefined {
    return this.server.outage;
  }

  get isFull(): boolean {
    return this.server.isFull;
  }

  key(name: string): string {
    return this.server.key(inSpace(this.space, name));
  }

  channel(name: string): string {
    return this.server.channel(inSpace(this.space, name));
  }

  open(): Promise<void> {
    return Promise.resolve();
  }

  close(): void {
    for (const name of this.#channels) void this.stopListening(name);
    for (const undo of this.#undo.splice(0)) undo();
  }

  run<T>(command: (redis: Redis) => Promise<T>): Promise<T> {
    return this.server.run(command);
  }

  evaluate<T>(script: Script, keys: readonly string[], values?: readonly Argument[]): Promise<T> {
    const ownKeys = keys.map((name) => inSpace(this.space, name));
    return this.server.evaluate(script, ownKeys, values);
  }

  listen(name: string, hear: (message: Buffer) => void): Promise<void> {
    this.#channels.add(name);
    return this.server.listen(inSpace(this.space, name), hear);
  }

  stopListening(name: string): Promise<void> {
    this.#channels.delete(name);
    return this.server.stopListening(inSpace(this.space, name));
  }

  onBeat(work: () => Promise<unknown>): () => void {
    let skipped = 0;
    this.onChange(() => (skipped = BEATS_SKIPPED));
    return this.#untilClosed(
      this.server.onBeat(async () => {
        if (skipped++ < BEATS_SKIPPED) return;
        skipped = 0;
        await work();
      }),
    );
  }

  onChange(listener: () => void): () => void {
    return this.#untilClosed(this.server.onChange(listener));
  }

  #untilClosed(undo: () => void): () => void {
    this.#undo.push(undo);
    return undo;
  }
}
