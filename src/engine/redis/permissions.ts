import type { Redis } from 'ioredis';
import { messageOf } from '../../base/errors.js';

/** The commands that we need. Each is checked with one of our keys as every argument. */
const KEY_COMMANDS =
  'del exists get hdel hexists hget hgetall hincrby hkeys hmget hset incr lindex linsert lpop lpush lrange lrem ' +
  'ltrim pexpire rpush set';

/** Gives the ACL rules that the user lacks. Before Redis 7 a script cannot ask. */
const MISSING_RULES = `
  local missing = {}
  local function need(rule, ...)
    local asked, allowed = pcall(redis.acl_check_cmd, ...)
    if asked and not allowed then table.insert(missing, rule) end
  end
  local key, channel = KEYS[1], ARGV[1]
  local sizes = {get = 1, hgetall = 1, hkeys = 1, incr = 1, lpop = 1, hexists = 2, hget = 2, lindex = 2,
    pexpire = 2, set = 2, linsert = 4}
  for name in string.gmatch('${KEY_COMMANDS}', '%S+') do
    need('+' .. name, name, unpack({key, key, key, key}, 1, sizes[name] or 3))
  end
  need('+evalsha', 'evalsha', 'sha', '0')
  need('+time', 'time')
  need('+pubsub|numsub', 'pubsub', 'numsub', channel)
  need('+publish ' .. ARGV[2], 'publish', channel, '')
  need('+subscribe ' .. ARGV[2], 'subscribe', channel)
  return missing`;

/** The second pattern is the error of Redis 7.0 and earlier for a command refused inside a script. */
export const isDenial = (error: unknown): boolean =>
  /^NOPERM |user executing the script|ACL failure/.test(messageOf(error));

/** Finds missing permissions at start-up, before a call needs them. @throws with the rules to add. */
export async function checkPermissions(redis: Redis, prefix: string, channel: string): Promise<void> {
  const missing = (await redis
    .eval(MISSING_RULES, 1, `${prefix}:format`, channel, `&${prefix}:*`)
    .catch((error: unknown) => {
      if (!isDenial(error)) throw error;
      return ['+eval +evalsha (@scripting)'];
    })) as string[];
  if (missing.length > 0) throw new Error(`NOPERM this user lacks ${missing.join(' ')}`);
}

/** Redis's error names a refused command, but not a refused key. */
export function denialRemedy(error: unknown, prefix: string): string {
  const rule = /\bkeys?\b/.test(messageOf(error)) ? `the permission ~${prefix}:*` : 'that permission';
  return `give the Redis user ${rule} with ACL SETUSER`;
}
