import type { IncomingMessage, RequestListener } from 'node:http';
import type { Socket } from 'node:net';
import type { TlsOptions } from 'node:tls';
import type { Transport } from '../engine/transport.js';
import type { DeliveryHost } from '../respond/exchange.js';
import type { ConnectionRefusal } from './refuse-connection.js';

/** The port whose mocks a listener serves. */
export interface ServedPort {
  readonly port: number;
  /** Set for calls that come through the forward proxy. `secure`: they asked for an https URL. */
  readonly proxied?: { readonly proxyPort: number; readonly secure: boolean };
}

/** Answers a CONNECT and gives the way to the tunnel's TLS settings, or refuses it. */
export type TunnelOpener = (
  incoming: IncomingMessage,
  socket: Socket,
) => (() => Promise<TlsOptions>) | ConnectionRefusal;

/** Serves a call that the quick reader has read, or gives false to leave it to node:http. */
export type QuickHandler = (transport: Transport) => boolean;

/** What answers on a port. */
export interface PortHandler {
  readonly serve: RequestListener;
  readonly openTunnel?: TunnelOpener;
  /** Refuses clients that begin with HTTP/2. */
  readonly onlyHttp1?: boolean;
  readonly quick?: {
    readonly served: ServedPort;
    readonly serve: QuickHandler;
    readonly deliveryHost: DeliveryHost;
  };
}
