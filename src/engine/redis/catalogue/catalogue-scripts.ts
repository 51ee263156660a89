import { script } from '../script.js';

/**
 * `head` holds the last change's stamp and `lastOrder`. `mocks` holds each mock under its name as JSON, and the
 * file records. `log` says which of those fields the latest changes wrote, so that a replica fetches only them.
 */
export const CATALOGUE_KEYS = ['mocks:head', 'mocks', 'mocks:log', 'mocks:seen', 'mocks:files'];

const CHANGES_LOGGED = 64;

/** Gives nothing if ARGV[1] is current; else the head, `lastOrder`, whether that is everything, fields and `seen`. */
export const PULL = script(`
  local head = redis.call('HMGET', KEYS[1], 'stamp', 'lastOrder')
  local stamp, lastOrder = head[1] or '', tonumber(head[2] or 0)
  if stamp == ARGV[1] then return false end
  local written, seen = {}, {}
  for at = 0, ARGV[1] == '' and -1 or ${CHANGES_LOGGED - 1} do
    local line = redis.call('LINDEX', KEYS[3], at)
    if not line then break end
    local change = cjson.decode(line)
    for _, field in ipairs(change.fields) do written[field] = true end
    for replica in pairs(change.seen) do seen[replica] = true end
    if change.previous == ARGV[1] then
      local function values(key, fields)
        local list = {}
        for field in pairs(fields) do
          table.insert(list, field)
          table.insert(list, redis.call('HGET', key, field) or '')
        end
        return list
      end
      return {stamp, lastOrder, 0, values(KEYS[2], written), values(KEYS[4], seen)}
    end
  end
  return {stamp, lastOrder, 1, redis.call('HGETALL', KEYS[2]), redis.call('HGETALL', KEYS[4])}`);

/** ARGV: the stamp, `lastOrder`, the log's line, then for each write `set` or `delete`, a key's number, a field and a value. */
export const COMMIT = script(`
  local change = cjson.decode(ARGV[3])
  if (redis.call('HGET', KEYS[1], 'stamp') or '') ~= change.previous then return 0 end
  redis.call('HSET', KEYS[1], 'stamp', ARGV[1], 'lastOrder', ARGV[2])
  for at = 4, #ARGV, 4 do
    local key = KEYS[tonumber(ARGV[at + 1])]
    if ARGV[at] == 'set' then redis.call('HSET', key, ARGV[at + 2], ARGV[at + 3])
    else redis.call('HDEL', key, ARGV[at + 2]) end
  end
  redis.call('LPUSH', KEYS[3], ARGV[3])
  redis.call('LTRIM', KEYS[3], 0, ${CHANGES_LOGGED - 1})
  return 1`);
