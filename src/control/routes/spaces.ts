import { Refusal } from '../../base/errors.js';
import type { Engine } from '../../engine/engine.js';
import type { Space } from '../../engine/spaces/space.js';
import { spacePrefix } from '../../http/space-address.js';
import { parseDuration } from '../../model/duration.js';
import { duration, type Fields, record } from '../../model/schema/schema.js';
import type { SpaceRequest, SpaceStatus } from '../api-types.js';
import { readDocument, readField, shaped } from '../http/read-document.js';
import { sendReport } from '../http/send-report.js';
import type { Control, Handler, RouteContext } from '../route.js';
import { showCall } from '../show-call.js';
import { CONTROL_PREFIX } from '../space-controls.js';

const LONGEST_NAME = 200;

const SPACE_SCHEMA = record({
  name: { type: 'string' },
  idleTimeout: duration('How long the space may go unused before it ends.'),
} satisfies Fields<SpaceRequest>);

export const listSpaces: Handler = (ctx, { engine, space }) =>
  (space ? [space] : engine.spaces.list()).map((each) => statusOf(each, ctx));

export const getSpace: Handler = (ctx, control) => statusOf(named(ctx, control), ctx);

export const createSpace: Handler = async (ctx, control) => {
  const document = await readDocument(ctx, control, {});
  const { name, idleTimeout } = shaped<SpaceRequest>(document, SPACE_SCHEMA, control.root);
  const idleMs =
    idleTimeout === undefined ? undefined : readField('idleTimeout', () => idleMsOf(idleTimeout));
  const space = await control.engine.spaces.create({ name: name?.slice(0, LONGEST_NAME), idleMs });
  ctx.status = 201;
  return statusOf(space, ctx);
};

export const endSpace: Handler = async (ctx, control) => {
  const space = named(ctx, control);
  const { total, dropped, entries } = await space.engine.journal.read();
  await control.engine.spaces.end(space);
  sendReport(ctx, { total, dropped, exact: true }, entries, showCall);
};

function idleMsOf(idleTimeout: string | number): number {
  const idleMs = parseDuration(idleTimeout);
  if (idleMs <= 0) throw new Error('must be more than 0');
  return idleMs;
}

function named({ params: { id = '' } }: RouteContext, { engine, space }: Control): Space<Engine> {
  if (space && space.record.id !== id)
    throw new Refusal('not-found', "a space sees only itself; use the server's own control URL for another");
  return engine.spaces.get(id);
}

/** The addresses use the host that the caller used, since the server's own may mean nothing to it. */
function statusOf({ record, engine }: Space<Engine>, ctx: RouteContext): SpaceStatus {
  const { id, name, createdAt, idleMs } = record;
  const port = engine.options.ports.defaultPort;
  const [neighbour] = engine.mocks.onPort(port).flatMap(({ all }) => all.values().next().value ?? []);
  const host = ctx.host || `127.0.0.1:${ctx.socket.localPort}`;
  return {
    id,
    name,
    url: `${neighbour?.security ? 'https' : 'http'}://${host.replace(/:\d*$/, '')}:${port}${spacePrefix(id)}`,
    controlUrl: `http://${host}${CONTROL_PREFIX}${id}`,
    createdAt: new Date(createdAt).toISOString(),
    idleTimeout: idleMs,
  };
}
