import { script } from '../script.js';

/**
 * `index` lists "name port entries size" for each chunk, oldest first, and `sums` adds up its last two columns.
 * A name ends in "@" and the chunk's last call id, and `lost` in `sums` is the last id of a call that is not held.
 * Where an earlier release has written, `lost` is absent until the calls are cleared.
 * `chunks` holds them by name. `tallies` counts calls under "port mockId matched".
 */
export const JOURNAL_KEYS = ['journal:index', 'journal:chunks', 'journal:sums', 'journal:tallies'];

const SHARED = `
  local index, chunks, sums, tallies = KEYS[1], KEYS[2], KEYS[3], KEYS[4]
  local function columns(line)
    local name, port, entries, size = string.match(line, '(%S+) (%d+) (%d+) (%d+)')
    return name, port, tonumber(entries), tonumber(size)
  end
  local function account(line, sign)
    local _, _, entries, size = columns(line)
    redis.call('HINCRBY', sums, 'entries', string.format('%d', sign * entries))
    redis.call('HINCRBY', sums, 'size', string.format('%d', sign * size))
  end
  local function put(line, bytes)
    redis.call('HSET', chunks, (columns(line)), bytes)
    account(line, 1)
  end
  local function drop(line)
    redis.call('HDEL', chunks, (columns(line)))
    account(line, -1)
  end
  local function counts(text)
    return string.gmatch(text, '([^=]+)=([^;]+);')
  end`;

/** A batch that is sent again, because its reply was lost, is known by its number. Gives how many are listening. */
export const APPEND = script(`${SHARED}
  local number, mostEntries, mostSize = tonumber(ARGV[1]), tonumber(ARGV[2]), tonumber(ARGV[3])
  if tonumber(redis.call('GET', KEYS[5]) or 0) < number then
    redis.call('SET', KEYS[5], number, 'EX', 86400)
    if redis.call('EXISTS', tallies) == 0 then redis.call('HINCRBY', sums, 'lost', 0) end
    for field, calls in counts(ARGV[5]) do redis.call('HINCRBY', tallies, field, calls) end
    local function lose(id)
      local lost = redis.call('HGET', sums, 'lost')
      if not id then redis.call('HDEL', sums, 'lost')
      elseif lost and tonumber(id) > tonumber(lost) then redis.call('HSET', sums, 'lost', id) end
    end
    lose(ARGV[6])
    for at = 7, #ARGV, 2 do
      redis.call('RPUSH', index, ARGV[at])
      put(ARGV[at], ARGV[at + 1])
    end
    while true do
      local oldest = redis.call('LINDEX', index, 0)
      if not oldest then break end
      local _, _, entries = columns(oldest)
      local sum = redis.call('HMGET', sums, 'entries', 'size')
      if sum[1] - entries < mostEntries and tonumber(sum[2]) <= mostSize then break end
      drop(redis.call('LPOP', index))
      lose(string.match(oldest, '@(%d+)'))
    end
  end
  return redis.call('PUBSUB', 'NUMSUB', ARGV[4])[2]`);

/** Gives the lines of the index behind the line ARGV[1], or all where that is not among them; the tallies; and `lost`. */
export const OVERVIEW = script(`
  local function linesBehind(known)
    local count = 16
    while true do
      local lines, behind = redis.call('LRANGE', KEYS[1], known == '' and 0 or -count, -1), nil
      for _, line in ipairs(lines) do
        if behind then table.insert(behind, line) elseif line == known then behind = {} end
      end
      if behind or known == '' or #lines < count then return behind or lines end
      count = count * 8
    end
  end
  return {linesBehind(ARGV[1]), redis.call('HGETALL', KEYS[4]), redis.call('HGET', KEYS[3], 'lost') or ''}`);

export const CLEAR_PORT = script(`${SHARED}
  local lines = redis.call('LRANGE', index, 0, -1)
  redis.call('DEL', index)
  for _, line in ipairs(lines) do
    local _, port = columns(line)
    if port == ARGV[1] then drop(line) else redis.call('RPUSH', index, line) end
  end
  for _, field in ipairs(redis.call('HKEYS', tallies)) do
    if string.match(field, '%d+') == ARGV[1] then redis.call('HDEL', tallies, field) end
  end`);

/** Puts a chunk in the place of another, and uncounts the calls that it lacks. Gives 0 if the other has gone. */
export const REPLACE = script(`${SHARED}
  if redis.call('LINSERT', index, 'BEFORE', ARGV[1], ARGV[2]) < 1 then return 0 end
  redis.call('LREM', index, 1, ARGV[1])
  drop(ARGV[1])
  put(ARGV[2], ARGV[3])
  for field, calls in counts(ARGV[4]) do
    if redis.call('HEXISTS', tallies, field) == 0 then field = string.gsub(field, ' %d+ ', ' 0 ') end
    redis.call('HINCRBY', tallies, field, calls)
  end
  return 1`);

export const FORGET_MOCKS = script(`${SHARED}
  local gone = {}
  for _, id in ipairs(ARGV) do gone[id] = true end
  local fields = redis.call('HGETALL', tallies)
  for at = 1, #fields, 2 do
    local port, id, matched = string.match(fields[at], '(%d+) (%d+) (%a+)')
    if gone[id] then
      redis.call('HDEL', tallies, fields[at])
      redis.call('HINCRBY', tallies, port .. ' 0 ' .. matched, fields[at + 1])
    end
  end`);
