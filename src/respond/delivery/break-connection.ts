import type { Socket } from 'node:net';
import { EMPTY_BODY } from '../../http/read-body.js';
import type { Answer } from '../answer.js';
import type { AddNotes, Exchange } from '../exchange.js';
import { withoutHeaders } from '../headers/raw-headers.js';
import type { Breakage } from './delivery.js';
import { FRAMING_HEADERS } from './frame.js';
import { onInterruption } from './wait.js';

/** The journal gets status 0, and whatever bytes were written. */
export function breakConnection(breakage: Breakage, { reply, notes }: Answer, exchange: Exchange): AddNotes {
  const { incoming, outgoing } = exchange;
  const { socket } = incoming;
  const record = (body: Buffer): AddNotes => exchange.record({ status: 0, headers: [], body }, notes);

  if (breakage.kind === 'raw') {
    const bytes = Buffer.from(breakage.base64, 'base64');
    const addNotes = record(bytes);
    socket.write(bytes);
    if (!breakage.keepOpen || socket.readableEnded) socket.destroySoon();
    else {
      socket.once('end', () => socket.destroySoon());
      const forget = onInterruption(exchange, () => {
        forget();
        socket.destroy();
      });
    }
    return addNotes;
  }

  const half = breakage.kind === 'reset' ? EMPTY_BODY : reply.body.subarray(0, reply.body.length >> 1);
  const addNotes = record(half);
  if (breakage.kind === 'reset') reset(socket);
  else {
    const headers = withoutHeaders(reply.headers, FRAMING_HEADERS);
    outgoing.writeHead(reply.status, reply.statusText, [
      ...headers,
      'content-length',
      String(reply.body.length || 1),
    ]);
    outgoing.flushHeaders();
    outgoing.write(half, () => socket.destroySoon());
  }
  return addNotes;
}

/** Node can reset only a TCP socket, and gives no public way to the one under TLS. */
function reset(socket: Socket): void {
  try {
    ((socket as { _parent?: Socket | null })._parent ?? socket).resetAndDestroy();
  } finally {
    socket.destroy();
  }
}
