import type { IncomingMessage } from 'node:http';
import type { CompatServer, Feed } from '../formats/compat/admin-route.js';

/** A client that falls this far behind is dropped. */
const MOST_UNSENT_BYTES = 64 * 1024 * 1024;

export const asksForWebSocket = ({ headers }: IncomingMessage): boolean =>
  headers.upgrade?.toLowerCase() === 'websocket';

/**
 * Turns an ordinary request into a WebSocket. A listener for Node's `upgrade` event would
 * also get the calls of clients that merely offer HTTP/2, as Java's does.
 */
export async function serveFeed(
  feed: Feed,
  incoming: IncomingMessage,
  host: { server: CompatServer; draining: AbortSignal },
): Promise<void> {
  const { WebSocketServer } = await import('ws');
  const { socket } = incoming;
  // What the client sends from now on is not for the HTTP parser.
  socket.removeAllListeners('data');
  // A message may hold a whole body, as base64.
  const maxPayload = 2 * host.server.engine.options.limits.bodyBytes;
  const upgrader = new WebSocketServer({ noServer: true, maxPayload });
  upgrader.handleUpgrade(incoming, socket, Buffer.alloc(0), (client) => {
    const cut = (): void => client.terminate();
    const stop = feed(host.server, {
      headers: incoming.headers,
      send: (text) => (client.bufferedAmount > MOST_UNSENT_BYTES ? cut() : client.send(text)),
      close: () => client.close(),
      onMessage: (hear) => client.on('message', (data: Buffer) => hear(data.toString())),
    });
    host.draining.addEventListener('abort', cut);
    client.on('error', cut).on('close', () => {
      host.draining.removeEventListener('abort', cut);
      stop();
    });
  });
}
