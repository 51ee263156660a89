import type { Link } from '../link.js';
import { script } from '../script.js';

/** With these, ids stay safe integers until 2060. */
const FIRST_MS = Date.UTC(2025, 0, 1);
const TICKS_PER_MS = 62.5;
const SLOTS = 128;
const SLOT_HELD_MS = 30_000;

const TAKE_SLOT = script(`
  local slot = tonumber(ARGV[2])
  for step = 0, ${SLOTS - 1} do
    local candidate = (slot + step) % ${SLOTS}
    if (redis.call('GET', KEYS[1] .. candidate) or ARGV[1]) == ARGV[1] then
      redis.call('SET', KEYS[1] .. candidate, ARGV[1], 'PX', ${SLOT_HELD_MS})
      return candidate
    end
  end
  return slot`);

/**
 * Ids that rise with time across all replicas, without a round trip: the time by Redis's clock, then a slot
 * number that this replica alone holds. So a sequence of calls keeps its order whichever replica sends first.
 */
export class CallIds {
  /** What to add to `performance.now()`. */
  #originMs = performance.timeOrigin - FIRST_MS;
  #lastTick = 0;
  #slot: number;

  constructor(private readonly link: Link) {
    this.#slot = parseInt(link.id, 16) % SLOTS;
  }

  next(): number {
    const tick = Math.floor((this.#originMs + performance.now()) * TICKS_PER_MS);
    this.#lastTick = Math.max(tick, this.#lastTick + 1);
    return this.#lastTick * SLOTS + this.#slot;
  }

  /** Redis read its clock between the question and the answer. Ours moves only as far as that proves it wrong. */
  async adjust(): Promise<void> {
    const { link } = this;
    const asked = performance.now();
    const [seconds, microseconds] = await link.run((redis) => redis.time());
    const time = Number(seconds) * 1000 + Number(microseconds) / 1000 - FIRST_MS;
    this.#originMs = Math.min(Math.max(this.#originMs, time - performance.now()), time - asked);
    this.#slot = await link.evaluate(TAKE_SLOT, ['journal:slot:'], [link.id, this.#slot]);
  }
}
