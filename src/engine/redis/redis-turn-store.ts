import { START_STATE } from '../../model/mock-definition.js';
import type { TurnCandidate, Scenarios, Turn, TurnStore } from '../stores/turn-store.js';
import type { Link } from './link.js';
import type { Peers } from './peers.js';
import { script } from './script.js';

/** The rules of `MemoryTurnStore.claim`. Gives the winner or -1, its use, and the candidates that are used up. */
const CLAIM = script(`
  local uses, rotated, scenarios, paused, rotations = KEYS[1], KEYS[2], KEYS[3], KEYS[4], KEYS[5]
  local function isInState(mock)
    if not mock.required then return true end
    local state = redis.call('HGET', scenarios, mock.scenario) or ARGV[3]
    for _, required in ipairs(mock.required) do
      if required == state then return true end
    end
    return false
  end
  local function goesBefore(a, b)
    if a.priority ~= b.priority then return a.priority > b.priority end
    if a.order ~= b.order then return a.order < b.order end
    return a.rotation < b.rotation
  end

  local winner, usedUp = nil, {}
  for at, mock in ipairs(cjson.decode(ARGV[1])) do
    mock.index, mock.rotation = at - 1, 0
    if mock.maxUses and not mock.cyclic and tonumber(redis.call('HGET', uses, mock.key) or 0) >= mock.maxUses then
      table.insert(usedUp, mock.index)
    elseif isInState(mock) then
      local place = mock.cyclic and redis.call('HGET', rotated, mock.key)
      if place then mock.order, mock.rotation = unpack(cjson.decode(place)) end
      if not winner or goesBefore(mock, winner) then winner = mock end
    end
  end
  if not winner then return {-1, 0, usedUp} end

  if winner.next and redis.call('EXISTS', paused) == 0 then
    redis.call('HSET', scenarios, winner.scenario, winner.next)
  end
  if not winner.maxUses and not winner.counted then return {winner.index, 0, usedUp} end
  local count = redis.call('HINCRBY', uses, winner.key, 1)
  if winner.maxUses and count % winner.maxUses == 0 then
    if winner.cyclic then
      redis.call('HSET', rotated, winner.key, string.format('[%d,%d]', ARGV[2], redis.call('INCR', rotations)))
    else
      table.insert(usedUp, winner.index)
    end
  end
  return {winner.index, count - 1, usedUp}`);

const REFILL = script(`
  for _, key in ipairs(ARGV) do
    redis.call('HDEL', KEYS[1], key)
    redis.call('HDEL', KEYS[2], key)
  end`);

export const TURN_KEYS = ['uses', 'rotated', 'scenarios', 'paused', 'rotations'];

/** Names are stored as JSON, so that any string survives Lua's own JSON and UTF-8. */
const quoted = (text: string): string => JSON.stringify(text);

export class RedisTurnStore implements TurnStore {
  /**
   * The key of a mock's use count. It changes with each edit, so that a replica that still serves the old
   * definition cannot spend the uses of the new one.
   */
  keyOf: (id: number) => string = String;
  /** Mocks known to be used up. A refill replaces the set, so that a late reply updates only the old one. */
  #usedUp = new Set<string>();

  constructor(
    private readonly link: Link,
    private readonly peers: Peers,
  ) {
    peers.on('refilled', () => this.dropHints());
    link.onChange(() => this.dropHints());
  }

  async claim(candidates: readonly TurnCandidate[], lastOrder: number): Promise<Turn | undefined> {
    const hints = this.#usedUp;
    const mocks = candidates.map(({ id, priority, order, maxUses, cyclic, counted, scenario }) => ({
      key: this.keyOf(id),
      priority,
      order,
      maxUses,
      cyclic,
      counted,
      scenario: scenario && quoted(scenario.name),
      required: scenario?.required?.map(quoted),
      next: scenario?.next === undefined ? undefined : quoted(scenario.next),
    }));
    const [winner, use, usedUp] = await this.link.evaluate<[number, number, number[]]>(CLAIM, TURN_KEYS, [
      JSON.stringify(mocks),
      lastOrder,
      quoted(START_STATE),
    ]);
    for (const index of usedUp) hints.add(mocks[index]?.key ?? '');
    return winner < 0 ? undefined : { winner, use };
  }

  knownUsedUp(id: number): boolean {
    return this.#usedUp.has(this.keyOf(id));
  }

  dropHints(): void {
    this.#usedUp = new Set();
  }

  async uses(ids: readonly number[]): Promise<number[]> {
    const uses = await this.link.run((redis) => redis.hgetall(this.link.key('uses')));
    return ids.map((id) => Number(uses[this.keyOf(id)] ?? 0));
  }

  async refill(ids: readonly number[]): Promise<void> {
    await this.forget(ids.map(this.keyOf));
    this.dropHints();
    await this.peers.ask('refilled');
  }

  async forget(keys: readonly string[]): Promise<void> {
    await this.link.evaluate(REFILL, ['uses', 'rotated'], keys);
  }

  /** Forgets that these removed mocks were used up. */
  dropHintsOf(keys: readonly string[]): void {
    for (const key of keys) this.#usedUp.delete(key);
  }

  async scenarios(): Promise<Scenarios> {
    const { link } = this;
    const [paused, states] = await link.run((redis) =>
      Promise.all([redis.exists(link.key('paused')), redis.hgetall(link.key('scenarios'))]),
    );
    const pairs = Object.entries(states).map((pair) => pair.map((text) => JSON.parse(text) as string));
    return { paused: paused === 1, states: new Map(pairs as [string, string][]) };
  }

  async setScenario(name: string, state: string): Promise<void> {
    await this.link.run((redis) => redis.hset(this.link.key('scenarios'), quoted(name), quoted(state)));
  }

  async pauseScenarios(paused: boolean): Promise<void> {
    const key = this.link.key('paused');
    await this.link.run<unknown>((redis) => (paused ? redis.set(key, 1) : redis.del(key)));
  }

  async resetScenarios(names?: readonly string[]): Promise<void> {
    const [states, paused] = [this.link.key('scenarios'), this.link.key('paused')];
    if (!names) await this.link.run((redis) => redis.del(states, paused));
    else if (names.length > 0)
      await this.link.run((redis) => redis.call('hdel', [states, ...names.map(quoted)]));
  }
}
