import { createHash } from 'node:crypto';
import { Refusal } from '../../base/errors.js';
import type { Awaitable } from '../stores/awaitable.js';
import { fillState, type InitialStates } from '../stores/initial-state.js';
import { EMPTY_STATE, type StateStore } from '../stores/state-store.js';
import type { Leases } from './leases.js';
import type { Link } from './link.js';
import { script } from './script.js';

export const STATE_KEY = 'state';
/** After this long, a replica starts no more updates and lets the next replica have the port. */
const TURN_MS = 25;
/** A write fails only after a reset, or when this replica stalled for longer than its lease. */
const MOST_ATTEMPTS = 10;

/** Beside a port's state, the hash has the list of the keys that initial states have named since the last reset. */
const FILLED = 'filled:';
const NONE_FILLED = '[]';

interface Stored {
  readonly state: string;
  readonly filled: string;
}

const COMPARE_AND_SET = script(`
  local filled = '${FILLED}' .. ARGV[1]
  if (redis.call('HGET', KEYS[1], filled) or '${NONE_FILLED}') ~= ARGV[4] then return 0 end
  if redis.sha1hex(redis.call('HGET', KEYS[1], ARGV[1]) or '${EMPTY_STATE}') ~= ARGV[2] then return 0 end
  if ARGV[3] == '${EMPTY_STATE}' then redis.call('HDEL', KEYS[1], ARGV[1])
  else redis.call('HSET', KEYS[1], ARGV[1], ARGV[3]) end
  if ARGV[5] ~= ARGV[4] then redis.call('HSET', KEYS[1], filled, ARGV[5]) end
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
    private readonly initialStates: InitialStates,
  ) {
    this.#key = link.key(STATE_KEY);
  }

  async read(port: number): Promise<string> {
    const stored = await this.#fetch(port);
    if (this.#filledIn(port, stored) === stored) return stored.state;
    return (await this.update(port, (state) => ({ state }))).state;
  }

  async readAll(): Promise<Map<number, string>> {
    const states = await this.link.run((redis) => redis.hgetall(this.#key));
    const ports = Object.entries(states).filter(([field]) => !field.startsWith(FILLED));
    return new Map(ports.map(([port, state]) => [Number(port), state]));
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
      port === undefined ? redis.del(this.#key) : redis.hdel(this.#key, String(port), FILLED + port),
    );
  }

  async #fetch(port: number): Promise<Stored> {
    const [state, filled] = await this.link.run((redis) =>
      redis.hmget(this.#key, String(port), FILLED + port),
    );
    return { state: state ?? EMPTY_STATE, filled: filled ?? NONE_FILLED };
  }

  /** Gives `stored` itself if no initial state has a new key. */
  #filledIn(port: number, stored: Stored): Stored {
    const keys = new Set(JSON.parse(stored.filled) as string[]);
    const { size } = keys;
    const state = fillState(stored.state, this.initialStates(port), keys);
    return keys.size === size ? stored : { state, filled: JSON.stringify([...keys]) };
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
    const before = await this.#fetch(port);
    const start = this.#filledIn(port, before);
    const deadline = performance.now() + TURN_MS;
    const settlements: (() => void)[] = [];
    let { state } = start;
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
    const isUnchanged = start === before && state === before.state;
    if (isUnchanged || (await this.#write(port, before, { ...start, state }))) {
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

  async #write(port: number, before: Stored, after: Stored): Promise<boolean> {
    const digest = createHash('sha1').update(before.state).digest('hex');
    return (
      (await this.link.evaluate(
        COMPARE_AND_SET,
        [STATE_KEY],
        [port, digest, after.state, before.filled, after.filled],
      )) === 1
    );
  }
}
