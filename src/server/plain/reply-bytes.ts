import { STATUS_CODES } from 'node:http';
import { FixedReply } from '../../model/fixed-reply.js';
import type { Reply } from '../../model/reply.js';
import { SMALL_BODY_BYTES } from '../../respond/delivery/body-text.js';
import { isToken } from '../../respond/headers/header-text.js';
import { KEEP_ALIVE_MS } from '../keep-alive.js';
import { joinBytes, lengthOf, type Piece } from './join-bytes.js';

const HEADER_TEXT = /^[\t -~\x80-\xff]*$/;
/** Headers that take the place of one of ours, or change how the body is sent. */
const SPECIAL = /^(?:connection|date|keep-alive|transfer-encoding)$/i;
const LINE_END = Buffer.from('\r\n');
const LAST_CHUNK = Buffer.from('0\r\n\r\n');
const CLOSE_LINE = Buffer.from('Connection: close\r\n');
const STAY_LINE = Buffer.from('Connection: keep-alive\r\n');
const STAY_LINES = Buffer.concat([STAY_LINE, Buffer.from(`Keep-Alive: timeout=${KEEP_ALIVE_MS / 1000}\r\n`)]);

export interface ReplyBytes {
  readonly pieces: readonly Buffer[];
  /** Whether the connection stays open after it. */
  readonly keepAlive: boolean;
}

/**
 * A reply that has been through `framed`, byte for byte as Node's server would write it.
 * @throws when a header would split the response.
 */
export function replyBytes(reply: Reply, keepAlive: boolean): ReplyBytes {
  const fixed = keepAlive && reply instanceof FixedReply ? reply : undefined;
  const known = fixed?.wireBytes(dateLine());
  if (known) return { pieces: [known], keepAlive };

  const { status, statusText, headers, body } = reply;
  if (statusText !== undefined && !HEADER_TEXT.test(statusText))
    throw new Error('the status text holds a character that HTTP does not allow');
  const head: Piece[] = [
    'HTTP/1.1 ',
    String(status),
    ' ',
    statusText ?? STATUS_CODES[status] ?? 'unknown',
    '\r\n',
  ];
  let special: Map<string, string> | undefined;
  for (let at = 0; at < headers.length; at += 2) {
    const name = headers[at] as string;
    const value = headers[at + 1] as string;
    if (!isToken(name) || !HEADER_TEXT.test(value))
      throw new Error(`the header ${JSON.stringify(name)} holds a character that HTTP does not allow`);
    head.push(name, ': ', value, '\r\n');
    if (!SPECIAL.test(name)) continue;
    const key = name.toLowerCase();
    (special ??= new Map()).set(key, `${special.get(key) ?? ''},${value}`);
  }
  const dateAt = fixed ? lengthOf(head) : 0;
  if (!special?.has('date')) head.push(dateLine());
  const connection = special?.get('connection');
  if (connection !== undefined) keepAlive &&= !/\bclose\b/i.test(connection);
  else if (!keepAlive) head.push(CLOSE_LINE);
  else head.push(special?.has('keep-alive') ? STAY_LINE : STAY_LINES);
  head.push('\r\n');

  if (special?.has('transfer-encoding')) {
    const chunk = body.length > 0 ? [Buffer.from(`${body.length.toString(16)}\r\n`), body, LINE_END] : [];
    return { pieces: [joinBytes(head), ...chunk, LAST_CHUNK], keepAlive };
  }
  if (body.length > SMALL_BODY_BYTES) return { pieces: [joinBytes(head), body], keepAlive };
  head.push(body);
  const whole = joinBytes(head);
  if (!special) fixed?.keepWireBytes(whole, dateAt);
  return { pieces: [whole], keepAlive };
}

let date = { second: 0, line: Buffer.alloc(0) };

function dateLine(): Buffer {
  const second = Math.floor(Date.now() / 1000);
  if (second !== date.second)
    date = { second, line: Buffer.from(`Date: ${new Date(second * 1000).toUTCString()}\r\n`) };
  return date.line;
}
