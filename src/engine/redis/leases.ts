import type { Link } from './link.js';
import { ignoreOutage } from './outage.js';
import { script } from './script.js';

/** How long a dead replica stays in the queue. */
const LEASE_MS = 1500;
const RENEW_MS = 250;

/** The queue is a hash of replica → "ticket deadline". Gives the replica with the lowest live ticket. */
const STEP = script(`
  local queue, me, action, leaseMs = KEYS[1], ARGV[1], ARGV[2], tonumber(ARGV[3])
  local time = redis.call('TIME')
  local now = time[1] * 1000 + math.floor(time[2] / 1000)
  local first, lowest, highest, mine = nil, math.huge, 0, nil
  local fields = redis.call('HGETALL', queue)
  for at = 1, #fields, 2 do
    local replica = fields[at]
    local ticket, deadline = string.match(fields[at + 1], '(%d+) (%d+)')
    ticket = tonumber(ticket)
    if tonumber(deadline) < now or (replica == me and action == 'leave') then
      redis.call('HDEL', queue, replica)
    else
      if replica == me then mine = ticket end
      if ticket < lowest then first, lowest = replica, ticket end
      highest = math.max(highest, ticket)
    end
  end
  if action == 'leave' then
    if first then redis.call('PUBLISH', ARGV[4] .. first, ARGV[5]) end
  elseif mine or action == 'enter' then
    redis.call('HSET', queue, me, string.format('%d %d', mine or highest + 1, now + leaseMs))
    redis.call('PEXPIRE', queue, leaseMs)
  end
  return first or me`);

/**
 * Lets replicas take turns at something, in the order in which they asked. A lease can expire while its
 * holder is stalled, so writes still need compare-and-set. The lease keeps a replica from retrying for ever.
 */
export class Leases {
  readonly #wakers = new Map<string, () => void>();

  constructor(private readonly link: Link) {}

  start(): Promise<void> {
    return this.link.listen(`turn:${this.link.id}`, (name) => this.#wakers.get(name.toString())?.());
  }

  /** A replica may ask for each name only once at a time. */
  async hold<T>(name: string, task: () => Promise<T>): Promise<T> {
    const { link } = this;
    const step = (action: 'enter' | 'renew' | 'leave'): Promise<string> =>
      link.evaluate(STEP, [`queue:${name}`], [link.id, action, LEASE_MS, link.channel('turn:'), name]);
    const timer = setInterval(() => {
      const wake = this.#wakers.get(name);
      if (wake) wake();
      else void step('renew').catch(ignoreOutage);
    }, RENEW_MS);
    try {
      for (;;) {
        const woken = new Promise<void>((resolve) => this.#wakers.set(name, resolve));
        if ((await step('enter')) === link.id) break;
        await woken;
      }
      this.#wakers.delete(name);
      return await task();
    } finally {
      clearInterval(timer);
      this.#wakers.delete(name);
      await step('leave').catch(ignoreOutage);
    }
  }
}
