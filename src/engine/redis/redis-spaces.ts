import type { Replicas, ReplicaSpaces } from '../replicas.js';
import type { SpaceRecord } from '../spaces/space-store.js';
import { CATALOGUE_KEYS } from './catalogue/catalogue-scripts.js';
import { JOURNAL_KEYS } from './journal/journal-scripts.js';
import type { Link } from './link.js';
import { ignoreOutage } from './outage.js';
import type { Peers } from './peers.js';
import { CLOCK_KEY } from './redis-clock.js';
import { STATE_KEY } from './redis-state-store.js';
import { TURN_KEYS } from './redis-turn-store.js';
import { script } from './script.js';
import { inSpace } from './space-link.js';

/** Each is a hash by id: the records as JSON, and when each space was last used, by Redis's clock. */
const KEYS = ['spaces', 'spaces:used'];
/** A space's other keys expire by themselves. */
const LASTING_KEYS = [...CATALOGUE_KEYS, ...JOURNAL_KEYS, ...TURN_KEYS, STATE_KEY, CLOCK_KEY];
/** Another replica may have served a call that it has not reported yet. */
const GRACE_MS = 1000;

const START = `
  local records, used = KEYS[1], KEYS[2]
  local time = redis.call('TIME')
  local now = string.format('%d', time[1] * 1000 + math.floor(time[2] / 1000))`;

const ADD = script(`${START}
  if #redis.call('HKEYS', records) >= tonumber(ARGV[3]) then return 0 end
  redis.call('HSET', records, ARGV[1], ARGV[2])
  redis.call('HSET', used, ARGV[1], now)
  return 1`);

const REMOVE = script(`
  redis.call('HDEL', KEYS[1], ARGV[1])
  redis.call('HDEL', KEYS[2], ARGV[1])`);

/** Gives the records that stay, and the ids of those that it has removed. */
const SWEEP = script(`${START}
  for _, id in ipairs(ARGV) do
    if redis.call('HEXISTS', records, id) == 1 then redis.call('HSET', used, id, now) end
  end
  local live, idle, fields = {}, {}, redis.call('HGETALL', records)
  for at = 1, #fields, 2 do
    local id, record = fields[at], fields[at + 1]
    local idleMs = string.match(record, '"idleMs":([%d.e+]+)}$')
    if now - (redis.call('HGET', used, id) or 0) < idleMs + ${GRACE_MS} then
      table.insert(live, record)
    else
      redis.call('HDEL', records, id)
      redis.call('HDEL', used, id)
      table.insert(idle, id)
    end
  end
  return {live, idle}`);

/** The list of spaces that all replicas share. */
export class RedisSpaces implements ReplicaSpaces {
  constructor(
    private readonly link: Link,
    private readonly peers: Peers,
    readonly within: (id: string) => Replicas,
  ) {}

  async add({ idleMs, ...rest }: SpaceRecord, most: number): Promise<boolean> {
    // The sweep reads `idleMs` from the end, because Lua's JSON refuses some names.
    const values = [rest.id, JSON.stringify({ ...rest, idleMs }), most];
    return (await this.link.evaluate(ADD, KEYS, values)) === 1;
  }

  async remove(id: string): Promise<void> {
    await this.link.evaluate(REMOVE, KEYS, [id]);
  }

  async sweep(used: readonly string[]): Promise<SpaceRecord[]> {
    const [live, idle] = await this.link.evaluate<[string[], string[]]>(SWEEP, KEYS, used);
    await Promise.all(idle.map((id) => this.erase(id)));
    return live.map((json) => JSON.parse(json) as SpaceRecord).sort((a, b) => a.createdAt - b.createdAt);
  }

  async erase(id: string): Promise<void> {
    const keys = LASTING_KEYS.map((name) => this.link.key(inSpace(id, name)));
    await this.link.run((redis) => redis.del(keys)).catch(ignoreOutage);
  }

  async announceChange(): Promise<void> {
    await this.peers.ask('spaces');
  }

  onChange(follow: () => Promise<void>): void {
    this.peers.on('spaces', follow);
    this.link.onBeat(follow);
  }
}
