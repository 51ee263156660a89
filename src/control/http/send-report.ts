import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import type { Context } from 'koa';
import type { JournalEntry } from '../../engine/stores/journal-store.js';

const CHUNK_CHARACTERS = 64 * 1024;

/**
 * Sends `{ ...totals, calls }` piece by piece, one call a line. A whole journal can be longer than the
 * longest string, and writing it in one go would hold up the mocks.
 */
export function sendReport(
  ctx: Context,
  totals: object,
  entries: readonly JournalEntry[],
  show: (entry: JournalEntry) => unknown,
): void {
  async function* chunks(): AsyncGenerator<string> {
    let chunk = `${JSON.stringify(totals).slice(0, -1)},"calls":[`;
    for (const [at, entry] of entries.entries()) {
      chunk += `${at === 0 ? '' : ','}\n${JSON.stringify(show(entry))}`;
      if (chunk.length < CHUNK_CHARACTERS) continue;
      yield chunk;
      chunk = '';
      await setImmediate();
    }
    yield `${chunk}]}\n`;
  }
  ctx.body = Readable.from(chunks(), { objectMode: false });
  ctx.set('content-type', 'application/json');
}
