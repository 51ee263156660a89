import type { Exchange } from '../exchange.js';
import type { Drip } from './delivery.js';
import { clientLeft, onInterruption, sleep, wait } from './wait.js';

/** Timers are too coarse for shorter waits. */
const SHORTEST_WAIT_MS = 20;

export interface Pace {
  bytes: number;
  everyMs: number;
}

export const AT_ONCE: Pace = { bytes: Infinity, everyMs: 0 };

/** `size` is that of the whole body, where it is known. */
export function paceOf(drip: Drip, size: number | undefined): Pace {
  const { pieces, everyMs, overMs } = drip;
  const bytes = pieces && size ? Math.ceil(size / pieces) : drip.bytes;
  if (overMs === undefined || !size) return { bytes: bytes ?? 1, everyMs };
  const piece = bytes ?? Math.ceil(size / Math.max(1, Math.floor(overMs / SHORTEST_WAIT_MS)));
  return { bytes: piece, everyMs: overMs / Math.ceil(size / piece) };
}

/** Writes no faster than the pace and the client allow. A server that is stopping sends the rest at once. */
export async function writeBody(body: Buffer, { bytes, everyMs }: Pace, exchange: Exchange): Promise<void> {
  const { outgoing, host } = exchange;
  for (let at = 0; at < body.length && !clientLeft(exchange); at += bytes) {
    if (everyMs > 0) await wait(everyMs, exchange);
    if (host.stopping.aborted) return void outgoing.write(body.subarray(at));
    // Newer versions of Node join the writes of one tick into one chunk, so each piece must leave first.
    await sleep(Infinity, (wake) => {
      outgoing.write(body.subarray(at, at + bytes), () => setImmediate(wake));
      return onInterruption(exchange, wake);
    });
  }
}
