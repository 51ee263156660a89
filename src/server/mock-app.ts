import type { RequestListener } from 'node:http';
import Koa from 'koa';
import type { Engine } from '../engine/engine.js';
import { messageOf } from '../model/errors.js';
import type { DeliveryHost } from '../respond/exchange.js';
import { CallExchange } from './call-exchange.js';
import type { ServedPort } from './listeners.js';
import { serveCall } from './serve-call.js';

/**
 * A mock decides every byte of its response, which Koa's own responding would adjust. Leaving that step out,
 * rather than setting `ctx.respond`, also spares the listeners that it puts on every socket.
 */
class SelfRespondingKoa extends Koa {
  handleRequest(ctx: Koa.Context, middleware: (ctx: Koa.Context) => Promise<void>): Promise<void> {
    return middleware(ctx).catch((error: Error) => ctx.onerror(error));
  }
}

/** The Koa application of one mock port. */
export function mockApp(engine: Engine, host: DeliveryHost, listener: ServedPort): RequestListener {
  const app = new SelfRespondingKoa();
  app.on('error', (error) => host.log.debug(`port ${listener.port}: ${messageOf(error)}`));
  app.use((ctx) => serveCall(engine, new CallExchange(host, engine.journal, ctx.req, ctx.res, listener)));
  const handle = app.callback();
  return (incoming, outgoing) => void handle(incoming, outgoing);
}
