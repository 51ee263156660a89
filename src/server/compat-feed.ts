import type { IncomingMessage } from 'node:http';
import type { CompatServer, Feed } from '../formats/compat/admin-route.js';
import { upgradeToWebSocket } from '../http/websocket.js';

/** A client that falls this far behind is dropped. */
const MOST_UNSENT_BYTES = 64 * 1024 * 1024;

/** Serves another tool's WebSocket route. */
export async function serveFeed(
  feed: Feed,
  incoming: IncomingMessage,
  host: { server: CompatServer; draining: AbortSignal },
): Promise<void> {
  // A message may hold a whole body, as base64.
  const mostBytes = 2 * host.server.engine.options.limits.bodyBytes;
  const upgrade = await upgradeToWebSocket(incoming, { mostBytes }).catch(() => undefined);
  if (!upgrade) return void incoming.socket.end('HTTP/1.1 400 Bad Request\r\nConnection: close\r\n\r\n');
  const client = upgrade.socket;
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
  client.resume();
}
