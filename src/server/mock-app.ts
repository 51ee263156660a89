import type { RequestListener } from 'node:http';
import type Koa from 'koa';
import type { Engine } from '../engine/engine.js';
import { messageOf } from '../model/errors.js';
import { lazyModule } from '../model/lazy-module.js';
import type { DeliveryHost } from '../respond/exchange.js';
import { CallExchange } from './call-exchange.js';
import type { ServedPort } from './listeners.js';
import { serveCall } from './serve-call.js';

// Loaded when the first port opens, by when a worker is already starting.
const koa = lazyModule<typeof Koa>('koa');

/**
 * Takes the place of Koa's own step, which would adjust a response whose every byte a mock decides. Leaving it
 * out, rather than setting `ctx.respond`, also spares the listeners that it puts on every socket.
 */
function handleRequest(ctx: Koa.Context, middleware: (ctx: Koa.Context) => Promise<void>): Promise<void> {
  return middleware(ctx).catch((error: Error) => ctx.onerror(error));
}

/** The Koa application of one mock port. */
export function mockApp(engine: Engine, host: DeliveryHost, listener: ServedPort): RequestListener {
  const app = Object.assign(new (koa())(), { handleRequest });
  app.on('error', (error) => host.log.debug(`port ${listener.port}: ${messageOf(error)}`));
  app.use((ctx) => serveCall(engine, new CallExchange(host, engine.journal, ctx.req, ctx.res, listener)));
  const handle = app.callback();
  return (incoming, outgoing) => void handle(incoming, outgoing);
}
