import type { IncomingMessage } from 'node:http';
import type { WebSocket } from 'ws';
import { EMPTY_BODY } from './read-body.js';

/** How long a client may take to answer a closing frame. */
const CLOSE_TIMEOUT_MS = 2000;
export const TOO_LARGE = 1009;

export interface UpgradeOptions {
  /** Of one message from the client. */
  mostBytes: number;
  /** What the client is told when it sends a larger one. */
  tooLargeReason?: string;
  /** Absent: the first subprotocol that the client offers. */
  protocols?: readonly string[];
  /** More headers for the 101: names and values in turn. */
  headers?: readonly string[];
}

export const asksForWebSocket = (upgradeHeader: string | undefined): boolean =>
  upgradeHeader?.toLowerCase() === 'websocket';

/**
 * Turns an ordinary request into a WebSocket. A listener for Node's `upgrade` event would also get the calls of
 * clients that merely offer HTTP/2, as Java's does. The result is paused, so that no message comes before its listener.
 * @throws if the handshake is faulty or the client has left. Nothing has been written then.
 */
export async function upgradeToWebSocket(
  incoming: IncomingMessage,
  { mostBytes, tooLargeReason, protocols, headers = [] }: UpgradeOptions,
): Promise<{ socket: WebSocket; sentHeaders: string[] }> {
  const ws = await import('ws');
  const options = {
    noServer: true,
    clientTracking: false,
    maxPayload: mostBytes,
    closeTimeout: CLOSE_TIMEOUT_MS,
    handleProtocols: (offered: Set<string>) =>
      [...offered].find((name) => protocols?.includes(name) ?? true) ?? false,
    WebSocket: class extends ws.WebSocket {
      override close(code?: number, reason?: string | Buffer): void {
        super.close(code, reason ?? (code === TOO_LARGE ? tooLargeReason : undefined));
      }
    },
  };
  const upgrader = new ws.WebSocketServer(options);
  return new Promise((resolve, reject) => {
    let sentHeaders: string[] = [];
    upgrader.on('wsClientError', reject).on('headers', (lines) => {
      sentHeaders = [...lines.slice(1).flatMap((line) => line.split(': ')), ...headers];
      // Our header values have one character a byte, and ws writes UTF-8.
      for (let at = 0; at < headers.length; at += 2)
        lines.push(Buffer.from(`${headers[at]}: ${headers[at + 1]}`, 'latin1').toString());
      // What the client sends from now on is not for the HTTP parser.
      incoming.socket.removeAllListeners('data');
    });
    upgrader.handleUpgrade(incoming, incoming.socket, EMPTY_BODY, (socket) => {
      socket.pause();
      resolve({ socket, sentHeaders });
    });
    reject(new Error('the client has left'));
  });
}
