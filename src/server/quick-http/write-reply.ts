import { STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';
import type { Reply } from '../../http/reply.js';
import { isToken } from '../../respond/headers/header-text.js';
import { KEEP_ALIVE_MS } from '../keep-alive.js';

const HEADER_TEXT = /^[\t -~\x80-\xff]*$/;
/** Headers that take the place of one of ours, or change how the body is sent. */
const SPECIAL = /^(?:connection|date|keep-alive|transfer-encoding)$/i;
/** A larger body is not worth copying to join it to its head. */
const MOST_JOINED_BYTES = 4096;

/**
 * Writes a reply that has been through `framed`, byte for byte as node:http would. Tells whether the connection
 * stays open. @throws when a header would split the response.
 */
export function writeReply(socket: Socket, reply: Reply, mayStay: boolean): boolean {
  const { status, statusText = STATUS_CODES[status] ?? 'unknown', headers, body } = reply;
  if (!HEADER_TEXT.test(statusText))
    throw new Error('the status text holds a character that HTTP does not allow');
  let head = `HTTP/1.1 ${status} ${statusText}\r\n`;
  const special: Record<string, string> = {};
  for (let at = 0; at < headers.length; at += 2) {
    const [name, value] = [headers[at] as string, headers[at + 1] as string];
    if (!isToken(name) || !HEADER_TEXT.test(value))
      throw new Error(`the header ${JSON.stringify(name)} holds a character that HTTP does not allow`);
    head += `${name}: ${value}\r\n`;
    if (SPECIAL.test(name)) special[name.toLowerCase()] = `${special[name.toLowerCase()] ?? ''},${value}`;
  }

  if (!special.date) head += `Date: ${httpDate()}\r\n`;
  if (!special.connection) head += `Connection: ${mayStay ? 'keep-alive' : 'close'}\r\n`;
  if (!special.connection && !special['keep-alive'] && mayStay)
    head += `Keep-Alive: timeout=${KEEP_ALIVE_MS / 1000}\r\n`;
  head += '\r\n';

  let tail = '';
  if (special['transfer-encoding']) {
    if (body.length > 0) head += `${body.length.toString(16)}\r\n`;
    tail = body.length > 0 ? '\r\n0\r\n\r\n' : '0\r\n\r\n';
  }
  if (body.length <= MOST_JOINED_BYTES) socket.write(head + body.toString('latin1') + tail, 'latin1');
  else {
    socket.cork();
    for (const piece of [head, body, tail]) socket.write(piece, 'latin1');
    socket.uncork();
  }
  return mayStay && !(special.connection && /\bclose\b/i.test(special.connection));
}

let latest = { second: 0, text: '' };

function httpDate(): string {
  const second = Math.floor(Date.now() / 1000);
  if (second !== latest.second) latest = { second, text: new Date(second * 1000).toUTCString() };
  return latest.text;
}
