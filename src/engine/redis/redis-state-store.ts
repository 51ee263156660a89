import { createHash } from 'node:crypto';
import { Refusal } from '../../base/errors.js';
import type { Awaitable } from '../stores/awaitable.js';
import { EMPTY_STATE, type StateStore } from '../stores/state-store.js';
import type { Leases } from './leases.js';
import type { Link } from './link.js';
import { script } from './script.js';

export const STATE_KEY = 'state';
/** After this long, a replica starts no more updates and lets the next replica have the port. */
const TURN_MS = 25;
/** A write fails only after a reset, or when this replica stalled for longer than its lease. */
const MOST_ATTEMPTS = 10;

const COMPARE_AND_SET = script(`
  if redis.sha1hex(redis.call('HGET', KEYS[1], ARGV[1]) or '${EMPTY_STATE}') ~= ARGV[2] then return 0 end
  if ARGV[3] == '${EMPTY_STATE}' then redis.call('HDEL', KEYS[1], ARGV[1])
  else redis.call('HSET', KEYS[1], ARGV[1], ARGV[3]) end
  return 1`);

interface Update {
  change(state: string): Awaitable<{ state?: string }>;
  resolve(result: unknown): void;
  reject(error: unknown): void;
  attempts: number;
}

/** One replica at a time holds the lease on a port's state. It runs its waiting updates and writes once. */
export class RedisStateStore implements StateStore {
  readonly #queues = new Map<number, Update[]>();
  readonly #key: string;

  constructor(
    private readonly link: Link,
    private readonly leases: Leases,
  ) {
    this.#key = link.key(STATE_KEY);
  }

  async read(port: number): Promise<string> {
    return (await this.link.run((redis) => redis.hget(this.#key, String(port)))) ?? EMPTY_STATE;
  }

  async readAll(): Promise<Map<number, string>> {
    const states = await this.link.run((redis) => redis.hgetall(this.#key));
    return new Map(Object.entries(states).map(([port, state]) => [Number(port), state]));
  }

  update<T extends { state?: string }>(port: number, change: (state: string) => Awaitable<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const update: Update = { change, resolve, reject, attempts: 0 };
      const queue = this.#queues.get(port);
      if (queue) queue.push(update);
      else void this.#work(port, [update]);
    });
  }

  async reset(port?: number): Promise<void> {
    await this.link.run((redis) =>
      port === undefined ? redis.del(this.#key) : redis.hdel(this.#key, String(port)),
    );
  }

  async #work(port: number, queue: Update[]): Promise<void> {
    this.#queues.set(port, queue);
    while (queue.length > 0) {
      try {
        await this.leases.hold(`state:${port}`, () => this.#takeTurn(port, queue));
      } catch (error) {
        // Do not retry: the write may have succeeded, with only its reply lost.
        for (const update of queue.splice(0)) update.reject(error);
      }
    }
    this.#queues.delete(port);
  }

  async #takeTurn(port: number, queue: Update[]): Promise<void> {
    const before = await this.read(port);
    const deadline = performance.now() + TURN_MS;
    const settlements: (() => void)[] = [];
    let state = before;
    for (const update of queue) {
      update.attempts++;
      try {
        const result = await update.change(state);
        state = result.state ?? state;
        settlements.push(() => update.resolve(result));
      } catch (error) {
        settlements.push(() => update.reject(error));
      }
      if (performance.now() > deadline) break;
    }
    if (state === before || (await this.#write(port, before, state))) {
      queue.splice(0, settlements.length);
      for (const settle of settlements) settle();
    } else if ((queue[0]?.attempts ?? 0) >= MOST_ATTEMPTS) {
      queue
        .shift()
        ?.reject(
          new Refusal('unavailable', `the state of port ${port} kept changing under this call; try again`),
        );
    }
  }

  async #write(port: number, before: string, after: string): Promise<boolean> {
    const digest = createHash('sha1').update(before).digest('hex');
    return (await this.link.evaluate(COMPARE_AND_SET, [STATE_KEY], [port, digest, after])) === 1;
  }
}
