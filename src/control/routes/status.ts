import { readFileSync } from 'node:fs';
import { hasExpired, type Mock } from '../../engine/mock.js';
import { localUrl } from '../../base/addresses.js';
import { pathHint } from '../../engine/routing/path-hint.js';
import { packageFile } from '../../base/package-file.js';
import { spacePrefix } from '../../http/space-address.js';
import type { MockStatus, ServerStatus } from '../api-types.js';
import { HttpError } from '../http/http-error.js';
import type { Control, Handler } from '../route.js';

const LATEST_DATE_MS = 8.64e15;

let version: string | undefined;

/** A degraded replica still serves plain mocks, so it gives 200 and stays behind its load balancer. */
export const health: Handler = (ctx, control) => {
  if (control.draining.aborted) throw new HttpError(503, 'the server is stopping');
  if (!control.isReady()) throw new HttpError(503, 'the server is still starting', { 'retry-after': '1' });
  const shared = control.engine.options.replicas?.health();
  if (!shared?.problems.length) return { status: 'ok', redis: shared?.redis };
  if (ctx.query.strict !== undefined)
    throw new HttpError(503, shared.problems.join('; '), { 'retry-after': '1' });
  return { status: 'degraded', ...shared };
};

export const serverStatus: Handler = async (_ctx, control): Promise<ServerStatus> => {
  const { mocks, options } = control.engine;
  version ??= (JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { version: string }).version;
  return {
    version,
    defaultPort: options.ports.defaultPort,
    journalEntries: options.limits.journalEntries,
    mocks: await statusesOf(mocks.list(), control),
  };
};

export const mockStatus: Handler = async (ctx, control) =>
  (await statusesOf([control.engine.mocks.get(ctx.params.name ?? '')], control))[0];

async function statusesOf(mocks: Mock[], { engine, host, space }: Control): Promise<MockStatus[]> {
  const ids = mocks.map(({ id }) => id);
  const hits = await engine.journal.counts(ids);
  const uses = await engine.turns.uses(ids);
  return mocks.map((mock, at) => {
    const { definition, methods, security, ttlMs, addedAt, file, warnings } = mock;
    const { name, port, path } = definition;
    return {
      name,
      port,
      methods,
      path,
      pathHint: path === undefined ? pathHint(definition.match) : undefined,
      origin: localUrl(host, port, security !== undefined) + spacePrefix(space?.record.id),
      shared: space && !engine.mocks.owns(mock),
      hits: hits[at] ?? 0,
      usesLeft: usesLeft(mock, uses[at] ?? 0),
      expired: hasExpired(mock, engine.clock),
      expiresAt:
        ttlMs === undefined ? undefined : new Date(Math.min(addedAt + ttlMs, LATEST_DATE_MS)).toISOString(),
      file,
      warnings,
    };
  });
}

function usesLeft({ maxUses, cyclic }: Mock, uses: number): number | null {
  if (maxUses === undefined) return null;
  return Math.max(0, maxUses - (cyclic ? uses % maxUses : uses));
}
