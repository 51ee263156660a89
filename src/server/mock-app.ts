import type Koa from 'koa';
import type { Engine } from '../engine/engine.js';
import { messageOf } from '../model/errors.js';
import { lazyModule } from '../model/lazy-module.js';
import { MockRequest } from '../model/request.js';
import type { DeliveryHost } from '../respond/exchange.js';
import { CallExchange } from './call-exchange.js';
import type { ServedPort } from './listeners.js';
import { PlainCall } from './plain/plain-call.js';
import type { PortHandler } from './port-handler.js';
import { serveCall } from './serve-call.js';

// Loaded when the first port opens, by when a worker is already starting.
const koa = lazyModule<typeof Koa>('koa');

/**
 * Takes the place of Koa's own step, which would adjust a response whose every byte a mock decides. Leaving it
 * out, rather than setting `ctx.respond`, also spares the listeners that it puts on every socket.
 */
function handleRequest(ctx: Koa.Context, middleware: (ctx: Koa.Context) => Promise<void>): Promise<void> {
  return middleware(ctx).catch((error: unknown) => void ctx.app.emit('error', error));
}

/** The Koa application of one mock port. */
export function mockApp(engine: Engine, host: DeliveryHost, listener: ServedPort): PortHandler {
  const app = Object.assign(new (koa())(), { handleRequest });
  app.on('error', (error) => host.log.debug(`port ${listener.port}: ${messageOf(error)}`));
  app.use(({ req, res }) =>
    serveCall(req instanceof PlainCall ? req : new CallExchange(engine, host, req, res, listener)),
  );
  // Koa only carries the two arguments to the middleware, so a plain call can take their place.
  const handle = app.callback() as (incoming: object, outgoing?: object) => Promise<void>;
  const { port, secure } = listener;
  return {
    serve: (incoming, outgoing) => void handle(incoming, outgoing),
    servePlain({ method, url, headers }, body, connection) {
      const { remoteAddress } = connection;
      const request = new MockRequest({
        method,
        url,
        rawHeaders: headers.raw,
        body,
        port,
        secure,
        remoteAddress,
      });
      if (engine.mayNeedDelivery(request)) return false;
      void handle(new PlainCall(engine, request, connection));
      return true;
    },
  };
}
