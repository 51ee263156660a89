import type Koa from 'koa';
import type { Engine } from '../engine/engine.js';
import { serveCall } from '../engine/serve-call.js';
import { messageOf } from '../base/errors.js';
import { lazyModule } from '../base/lazy-module.js';
import type { DeliveryHost } from '../respond/exchange.js';
import { NodeTransport } from './node-transport.js';
import type { PortHandler, QuickHandler, ServedPort } from './port-handler.js';
import type { ShareFor } from './upload-budget.js';

// Loaded when the first port opens, by when a worker is already starting.
const koa = lazyModule<typeof Koa>('koa');

/** The Koa application of one mock port, and the quick reader's way to the same `serveCall`. */
export function mockApp(
  engine: Engine,
  host: DeliveryHost,
  served: ServedPort,
  shareFor: ShareFor,
): PortHandler {
  const app = new (koa())();
  app.on('error', (error) => host.log.debug(`port ${served.port}: ${messageOf(error)}`));
  app.use((ctx) => {
    const share = shareFor(ctx.req);
    return serveCall(engine, new NodeTransport(ctx, host, served, share)).finally(share.release);
  });
  const handle = app.callback();

  const serveQuickly: QuickHandler = (transport) => {
    void serveCall(engine, transport);
    return true;
  };
  return {
    serve: (incoming, outgoing) => void handle(incoming, outgoing),
    quick: { served, serve: serveQuickly, deliveryHost: host },
  };
}
