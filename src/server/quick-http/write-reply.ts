import { FixedReply } from '../../model/fixed-reply.js';
import type { Reply } from '../../model/reply.js';
import { SMALL_BODY_BYTES } from '../../respond/delivery/body-text.js';
import { KEEP_ALIVE_MS } from '../keep-alive.js';
import { replyStart } from './reply-start.js';

const NO_LINE = Buffer.alloc(0);
const LINE_END = Buffer.from('\r\n');
const LAST_CHUNK = Buffer.from('0\r\n\r\n');
// Each of these ends the head.
const CLOSE = Buffer.from('Connection: close\r\n\r\n');
const STAY = Buffer.from('Connection: keep-alive\r\n\r\n');
const STAY_AS_USUAL = Buffer.from(
  `Connection: keep-alive\r\nKeep-Alive: timeout=${KEEP_ALIVE_MS / 1000}\r\n\r\n`,
);
/** Made on first use, for the lengths of small bodies. */
const LENGTH_LINES = Array.from<Buffer | undefined>({ length: SMALL_BODY_BYTES + 1 });

export interface ReplyBytes {
  readonly pieces: readonly Buffer[];
  /** Whether the connection stays open after it. */
  readonly keepAlive: boolean;
}

/**
 * A reply that has been through `framed`, byte for byte as Node's server would write it.
 * @throws when a header would split the response.
 */
export function replyBytes(reply: Reply, mayStay: boolean): ReplyBytes {
  const fixed = mayStay && reply instanceof FixedReply ? reply : undefined;
  const known = fixed?.wireBytes(dateLine());
  if (known) return { pieces: [known], keepAlive: true };

  const { headers, body } = reply;
  const length = finalLengthLine(reply);
  const { bytes: start, special } = replyStart(reply, headers.length - (length === NO_LINE ? 0 : 2));
  const date = special?.has('date') ? NO_LINE : dateLine();
  const connection = special?.get('connection');
  const keepAlive = mayStay && (connection === undefined || !/\bclose\b/i.test(connection));
  const stay = special?.has('keep-alive') ? STAY : STAY_AS_USUAL;
  const end = connection === undefined ? (keepAlive ? stay : CLOSE) : LINE_END;

  if (special?.has('transfer-encoding')) {
    const chunk = body.length > 0 ? [Buffer.from(`${body.length.toString(16)}\r\n`), body, LINE_END] : [];
    const pieces = [Buffer.concat([start, length, date, end]), ...chunk, LAST_CHUNK];
    return { pieces: body.length > SMALL_BODY_BYTES ? pieces : [Buffer.concat(pieces)], keepAlive };
  }
  if (body.length > SMALL_BODY_BYTES)
    return { pieces: [Buffer.concat([start, length, date, end]), body], keepAlive };
  const whole = Buffer.concat([start, length, date, end, body]);
  if (!special) fixed?.keepWireBytes(whole, start.length + length.length);
  return { pieces: [whole], keepAlive };
}

/** The last header's line, if that states the length of a small body. */
function finalLengthLine({ headers, body: { length } }: Reply): Buffer {
  if (length > SMALL_BODY_BYTES || headers.at(-2) !== 'content-length' || headers.at(-1) !== String(length))
    return NO_LINE;
  return (LENGTH_LINES[length] ??= ownBytes(`content-length: ${length}\r\n`));
}

/** A pooled buffer would keep the whole pool alive. */
const ownBytes = (text: string): Buffer => Buffer.alloc(text.length, text);

let latest = { second: 0, line: NO_LINE };

function dateLine(): Buffer {
  const second = Math.floor(Date.now() / 1000);
  if (second !== latest.second)
    latest = { second, line: Buffer.from(`Date: ${new Date(second * 1000).toUTCString()}\r\n`) };
  return latest.line;
}
