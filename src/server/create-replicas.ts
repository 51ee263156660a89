import type { Replicas } from '../engine/replicas.js';
import { Refusal } from '../base/errors.js';
import { SILENT_LOG } from '../base/log.js';
import { limitsOf } from './create-engine.js';
import { DEFAULT_REDIS_PREFIX, type ServerOptions } from './server-options.js';

/** Gives nothing, and loads nothing of Redis, for a server on its own. It does not connect yet. @throws Refusal */
export async function createReplicas(options: ServerOptions): Promise<Replicas | undefined> {
  const { redis, redisPrefix, save, log = SILENT_LOG } = options;
  if (redis === undefined) {
    if (redisPrefix === undefined) return undefined;
    throw new Refusal(
      'invalid',
      '--redis-prefix means something only with --redis; give the URL, or leave the prefix out',
    );
  }
  if (save !== undefined) {
    const remedy = 'leave --save out, and turn on persistence in Redis or export GET /api/configuration';
    throw new Refusal(
      'invalid',
      `--save cannot be used with --redis, which keeps the mocks itself; ${remedy}`,
    );
  }
  const { redisReplicas } = await import('../engine/redis/redis-replicas.js');
  return redisReplicas(redis, redisPrefix ?? DEFAULT_REDIS_PREFIX, limitsOf(options), log);
}

/** A replica that cannot listen does not start, just as a server on its own. @throws Refusal */
export function requireOpenPorts(replicas: Replicas | undefined): void {
  const problems = (replicas?.unopenedPorts ?? []).map((fault) => ({
    message: `every replica listens on the ports of all shared mocks, so those on one machine need a --host each: ${fault}`,
  }));
  if (problems.length > 0) throw new Refusal('invalid', problems);
}
