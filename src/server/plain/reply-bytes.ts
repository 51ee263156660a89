import { STATUS_CODES } from 'node:http';
import { FixedReply } from '../../model/fixed-reply.js';
import type { Reply } from '../../model/reply.js';
import { textIfSmall } from '../../respond/delivery/body-text.js';
import { isToken } from '../../respond/headers/header-text.js';
import { KEEP_ALIVE_MS } from '../keep-alive.js';

const HEADER_TEXT = /^[\t -~\x80-\xff]*$/;
/** Headers that take the place of one of ours, or change how the body is sent. */
const SPECIAL = /^(?:connection|date|keep-alive|transfer-encoding)$/i;
const KEEP_ALIVE_LINE = `Keep-Alive: timeout=${KEEP_ALIVE_MS / 1000}\r\n`;

export interface ReplyBytes {
  /** Text holds one byte in each character. */
  readonly pieces: readonly (string | Buffer)[];
  /** Whether the connection stays open after it. */
  readonly keepAlive: boolean;
}

/**
 * A reply that has been through `framed`, byte for byte as Node's server would write it.
 * @throws when a header would split the response.
 */
export function replyBytes(reply: Reply, keepAlive: boolean): ReplyBytes {
  const fixed = keepAlive && reply instanceof FixedReply ? reply : undefined;
  const known = fixed?.wireText(dateLine());
  if (known) return { pieces: [known], keepAlive };

  const { status, statusText, headers, body } = reply;
  if (statusText !== undefined && !HEADER_TEXT.test(statusText))
    throw new Error('the status text holds a character that HTTP does not allow');
  let head = `HTTP/1.1 ${status} ${statusText ?? STATUS_CODES[status] ?? 'unknown'}\r\n`;
  let special: Map<string, string> | undefined;
  for (let at = 0; at < headers.length; at += 2) {
    const name = headers[at] as string;
    const value = headers[at + 1] as string;
    if (!isToken(name) || !HEADER_TEXT.test(value))
      throw new Error(`the header ${JSON.stringify(name)} holds a character that HTTP does not allow`);
    head += `${name}: ${value}\r\n`;
    if (!SPECIAL.test(name)) continue;
    const key = name.toLowerCase();
    (special ??= new Map()).set(key, `${special.get(key) ?? ''},${value}`);
  }
  const dateAt = head.length;
  if (!special?.has('date')) head += dateLine();
  const connection = special?.get('connection');
  if (connection !== undefined) keepAlive &&= !/\bclose\b/i.test(connection);
  else if (!keepAlive) head += 'Connection: close\r\n';
  else head += `Connection: keep-alive\r\n${special?.has('keep-alive') ? '' : KEEP_ALIVE_LINE}`;
  head += '\r\n';

  if (special?.has('transfer-encoding')) {
    const chunk = body.length > 0 ? [`${body.length.toString(16)}\r\n`, body, '\r\n'] : [];
    return { pieces: [head, ...chunk, '0\r\n\r\n'], keepAlive };
  }
  const text = textIfSmall(body);
  if (typeof text !== 'string') return { pieces: [head, text], keepAlive };
  if (!special) fixed?.keepWireText(head + text, dateAt);
  return { pieces: [head + text], keepAlive };
}

let date = { second: 0, line: '' };

function dateLine(): string {
  const second = Math.floor(Date.now() / 1000);
  if (second !== date.second) date = { second, line: `Date: ${new Date(second * 1000).toUTCString()}\r\n` };
  return date.line;
}
