import type { RequestListener } from 'node:http';
import { setTimeout } from 'node:timers/promises';
import Koa from 'koa';
import { serveDashboard } from '../dashboard/serve-dashboard.js';
import { messageOf, Refusal } from '../base/errors.js';
import { nearestWord } from '../base/nearest-word.js';
import { rawPathOf } from '../http/url-parts.js';
import type { ControlOptions } from './control-options.js';
import { DraftWorkers } from './draft-workers.js';
import { EventFeed } from './event-feed.js';
import { refuseForeignCaller, requireToken } from './http/guards.js';
import { HttpError } from './http/http-error.js';
import { problemDetails } from './http/problem-details.js';
import { readQuery } from './http/query.js';
import { sendJson } from './http/send-json.js';
import type { Control, Route, RouteContext } from './route.js';
import { RouteTable } from './route-table.js';
import { ROUTES } from './routes.js';
import { SpaceControls } from './space-controls.js';

const READY_POLL_MS = 10;

/** The control endpoint: the JSON API, TouK's XML protocol and the dashboard. */
export function controlApp(options: ControlOptions): RequestListener {
  const { engine, draining } = options;
  const { log } = engine.options;
  const control: Control = {
    ...options,
    events: new EventFeed(engine, draining),
    draftWorkers: new DraftWorkers(engine, draining),
    recordings: new Set(),
  };
  const spaces = new SpaceControls(control);
  const routes = new RouteTable(ROUTES);

  const app = new Koa();
  // Only a connection that broke while it was being answered gets this far.
  app.on('error', (error: unknown) => log.debug(`control endpoint: ${messageOf(error)}`));
  app.use(problemDetails(log));
  app.use((ctx, next) => {
    ctx.res.setHeader('cache-control', 'no-store').setHeader('x-content-type-options', 'nosniff');
    refuseForeignCaller(ctx.req, options.host);
    return next();
  });
  app.use(spaces.enter);
  app.use((ctx, next) => {
    const found = routes.find(ctx.method, rawPathOf(ctx.url));
    if (!found) return next();
    return serve(found.route, Object.assign(ctx, { params: found.params }), control, spaces);
  });
  app.use(serveDashboard());
  app.use((ctx) => {
    requireToken(ctx.req, options.token);
    throw noRoute(ctx, routes);
  });
  const callback = app.callback();
  return (incoming, outgoing) => void callback(incoming, outgoing);
}

async function serve(route: Route, ctx: RouteContext, server: Control, spaces: SpaceControls): Promise<void> {
  if (!route.open) {
    requireToken(ctx.req, server.token);
    if (!server.isReady()) await untilReady(server);
  }
  const control = spaces.controlFor(ctx);
  if (route.query !== 'any' && ctx.url.includes('?')) readQuery(ctx.querystring, route.query ?? {});
  ctx.status = 200;
  const result = await route.handle(ctx, control);
  if (result !== undefined) await sendJson(ctx, result);
  else if (ctx.body === undefined && ctx.respond !== false) ctx.status = 204;
  if (route.changes) control.events.announce(route.changes);
}

/** A script that starts the server and calls it at once should not have to retry. */
async function untilReady(control: Control): Promise<void> {
  while (!control.isReady()) {
    if (control.draining.aborted) throw new Refusal('unavailable', 'the server is stopping');
    await setTimeout(READY_POLL_MS);
  }
}

function noRoute({ method, path }: Koa.Context, routes: RouteTable): HttpError {
  const allow = routes.methodsAt(path).join(', ');
  if (allow) return new HttpError(405, `${path} does not take ${method}; use ${allow}`, { allow });
  const nearest = nearestWord(
    path,
    ROUTES.map((route) => route.path),
  );
  const remedy = nearest
    ? `did you mean ${nearest}?`
    : 'this is the control port, and mocks answer on their own ports';
  return new HttpError(404, `there is no route ${path}; ${remedy}`);
}
