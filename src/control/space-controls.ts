import { setMaxListeners } from 'node:events';
import type { Context, Middleware } from 'koa';
import type { Engine } from '../engine/engine.js';
import type { Space } from '../engine/spaces/space.js';
import { spaceInHeaders, splitSpaceUrl } from '../http/space-address.js';
import { EventFeed } from './event-feed.js';
import type { Control } from './route.js';

export const CONTROL_PREFIX = '/spaces/';

/** Serves the whole control endpoint again under `/spaces/ID`, for that space alone. */
export class SpaceControls {
  readonly #controls = new WeakMap<Space<Engine>, Control>();
  readonly #spaceOf = new WeakMap<Context['req'], string>();

  constructor(private readonly server: Control) {
    server.engine.spaces.onChange = () => server.events.note(['spaces']);
  }

  /** Takes the prefix off, so that the same routes serve it. */
  readonly enter: Middleware = (ctx, next) => {
    const inner = splitSpaceUrl(ctx.url, CONTROL_PREFIX);
    const space = inner?.space ?? spaceInHeaders(ctx.req.rawHeaders);
    if (space !== undefined) this.#spaceOf.set(ctx.req, space);
    if (!inner) return next();
    // The dashboard's addresses are relative to its folder.
    if (ctx.path === CONTROL_PREFIX + space) return ctx.redirect(`./${space}/`);
    ctx.url = inner.url;
    return next().then(() => {
      const location = ctx.response.get('location') as string | undefined;
      if (location?.startsWith('/api/')) ctx.set('location', CONTROL_PREFIX + space + location);
    });
  };

  /** The space that the request has named is not idle while the request lasts. @throws Refusal */
  controlFor(ctx: Context): Control {
    const id = this.#spaceOf.get(ctx.req);
    if (id === undefined) return this.server;
    const space = this.server.engine.spaces.get(id);
    if (ctx.writable) ctx.res.once('close', space.hold());
    let control = this.#controls.get(space);
    if (!control) this.#controls.set(space, (control = this.#newControl(space)));
    return control;
  }

  #newControl(space: Space<Engine>): Control {
    const { engine, ended } = space;
    const stopping = new AbortController();
    const draining = stopping.signal;
    setMaxListeners(0, draining);
    const stop = (): void => {
      stopping.abort();
      this.server.draining.removeEventListener('abort', stop);
    };
    for (const signal of [ended, this.server.draining]) signal.addEventListener('abort', stop);
    if (this.server.draining.aborted) stop();
    const events = new EventFeed(engine, draining);
    return { ...this.server, space, engine, draining, events, recordings: new Set() };
  }
}
