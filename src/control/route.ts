import type { Context } from 'koa';
import type { Engine } from '../engine/engine.js';
import type { Space } from '../engine/spaces/space.js';
import type { PathParams } from '../http/request.js';
import type { Recording } from '../recording/recording.js';
import type { ChangedPart } from './api-types.js';
import type { ControlOptions } from './control-options.js';
import type { DraftWorkers } from './draft-workers.js';
import type { EventFeed } from './event-feed.js';
import type { QueryReaders } from './http/query.js';

export interface Control extends ControlOptions {
  /** Set under a space's own control URL, where `engine` is that space's. */
  space?: Space<Engine>;
  events: EventFeed;
  draftWorkers: DraftWorkers;
  recordings: Set<Recording>;
}

export type RouteContext = Context & { params: PathParams };

/** What it returns is sent as JSON. One that returns nothing has answered by itself, or gets a 204. */
export type Handler = (ctx: RouteContext, control: Control) => unknown;

export interface Route {
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  path: string;
  handle: Handler;
  /** The query parameters that it takes; any other is refused. `any` leaves the query unchecked. */
  query?: QueryReaders | 'any';
  /** Needs no token, and is served while the server is still starting. */
  open?: boolean;
  /** What open pages must fetch again afterwards. The registry announces changes to mocks by itself. */
  changes?: ChangedPart[];
}
