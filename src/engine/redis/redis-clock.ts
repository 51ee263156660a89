import pLimit from 'p-limit';
import type { ClockSetting } from '../../base/clock.js';
import { Clock, type ClockChange } from '../stores/clock.js';
import type { Leases } from './leases.js';
import type { Link } from './link.js';
import type { Peers } from './peers.js';

export const CLOCK_KEY = 'clock';

/** Each replica keeps a copy of the setting, and a change ends only when they all have fetched it. */
export class RedisClock extends Clock {
  readonly #ownChanges = pLimit(1);
  readonly #key: string;

  constructor(
    private readonly link: Link,
    private readonly peers: Peers,
    private readonly leases: Leases,
  ) {
    super();
    this.#key = link.key(CLOCK_KEY);
    peers.on('clock', () => this.fetch());
    link.onBeat(() => this.fetch());
  }

  async fetch(): Promise<void> {
    const stored = await this.link.run((redis) => redis.get(this.#key));
    this.setting = stored === null ? undefined : (JSON.parse(stored) as ClockSetting);
  }

  override async change(change: ClockChange): Promise<void> {
    const store = async (): Promise<void> => {
      await this.fetch();
      const setting = change(this.setting);
      await this.link.run<unknown>((redis) =>
        setting ? redis.set(this.#key, JSON.stringify(setting)) : redis.del(this.#key),
      );
    };
    await this.#ownChanges(() => this.leases.hold('clock', store));
    await Promise.all([this.fetch(), this.peers.ask('clock')]);
  }
}
