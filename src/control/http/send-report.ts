import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import type { Context } from 'koa';
import type { JournalEntry } from '../../engine/stores/journal-store.js';
import { isRecord } from '../../json/json.js';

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
  function* pieces(): Generator<string> {
    yield `${JSON.stringify(totals).slice(0, -1)},"calls":[`;
    for (const [at, entry] of entries.entries()) {
      yield at === 0 ? '\n' : ',\n';
      const isLarge = entry.request.body.length + entry.reply.body.length > CHUNK_CHARACTERS;
      yield* isLarge ? jsonPieces(show(entry)) : [JSON.stringify(show(entry))];
    }
    yield ']}\n';
  }
  const chunks = inChunks(pieces());
  const { value: first = '' } = chunks.next();
  ctx.set('content-type', 'application/json');
  // Most reports are short, and setting up a stream costs more than writing one.
  ctx.body =
    first.length < CHUNK_CHARACTERS ? first : Readable.from(paced(first, chunks), { objectMode: false });
}

/** Escaping can make a body six times as long, so a long one is escaped a slice at a time. */
function* jsonPieces(value: unknown): Generator<string> {
  if (typeof value === 'string') {
    yield '"';
    // A surrogate pair that is cut here becomes two escapes, which a parser joins again.
    for (let at = 0; at < value.length; at += CHUNK_CHARACTERS) {
      yield JSON.stringify(value.slice(at, at + CHUNK_CHARACTERS)).slice(1, -1);
    }
    yield '"';
  } else if (isRecord(value)) {
    yield '{';
    const fields = Object.entries(value).filter(([, item]) => item !== undefined);
    for (const [at, [key, item]] of fields.entries()) {
      yield `${at === 0 ? '' : ','}${JSON.stringify(key)}:`;
      yield* jsonPieces(item);
    }
    yield '}';
  } else yield JSON.stringify(value);
}

/** Only the last is shorter than `CHUNK_CHARACTERS`. */
function* inChunks(pieces: Iterable<string>): Generator<string, undefined> {
  let chunk = '';
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK_CHARACTERS) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}

async function* paced(first: string, rest: Iterable<string>): AsyncGenerator<string> {
  yield first;
  for (const chunk of rest) {
    yield chunk;
    await setImmediate();
  }
}
