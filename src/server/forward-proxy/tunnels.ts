import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import type { TlsOptions } from 'node:tls';
import type { Limits } from '../../base/limits.js';
import { type HostAndPort, parseHost } from '../../http/host.js';
import type { TunnelOpener } from '../port-handler.js';

/** Accepts a CONNECT. A tunnel leads back into the proxy's own port, and never to the host that it names. */
export function tunnels(limits: Limits, tlsFor: (host: HostAndPort) => Promise<TlsOptions>): TunnelOpener {
  let open = 0;
  return ({ url }: IncomingMessage, socket: Socket) => {
    const host = parseHost(url);
    if (host?.port === undefined)
      return { status: 400, detail: 'a CONNECT must name a host and a port, as in api.example.com:443' };
    if (open >= limits.tunnels) {
      const detail = `the limit of ${limits.tunnels} open tunnels is reached; raise it with --max-tunnels`;
      return { status: 503, detail };
    }
    open++;
    socket.once('close', () => open--).write('HTTP/1.1 200 Connection Established\r\n\r\n');
    return () => tlsFor(host);
  };
}
