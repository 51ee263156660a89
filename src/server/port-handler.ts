import type { RequestListener } from 'node:http';
import type { Transport } from '../engine/transport.js';
import type { DeliveryHost } from '../respond/exchange.js';

/** The port whose mocks a listener serves. */
export interface ServedPort {
  readonly port: number;
}

/** Serves a call that the quick reader has read, or gives false to leave it to node:http. */
export type QuickHandler = (transport: Transport) => boolean;

/** What answers on a port. */
export interface PortHandler {
  readonly serve: RequestListener;
  readonly quick?: {
    readonly served: ServedPort;
    readonly serve: QuickHandler;
    readonly deliveryHost: DeliveryHost;
  };
}
