-- Arguments: method, path, number of mocks, content type, body. See workloads.js for @N@ and @ID@.
local heads, tails, count, sent = {}, {}, 0, 0
local ID = "@ID@______"

function init(args)
  count = tonumber(args[3])
  for n = 0, count - 1 do
    local body = args[5] and (args[5]:gsub("@N@", n):gsub("@ID@", ID))
    local headers = { ["Content-Type"] = args[4] }
    local text = wrk.format(args[1], (args[2]:gsub("@N@", n)), headers, body)
    local at = text:find(ID, 1, true)
    heads[n] = at and text:sub(1, at - 1) or text
    tails[n] = at and text:sub(at + #ID)
  end
end

function request()
  sent = sent + 1
  local n = (sent * 7919) % count
  if not tails[n] then return heads[n] end
  return heads[n] .. string.format("i%09d", sent) .. tails[n]
end

function done(summary, latency)
  local e = summary.errors
  io.write(string.format('\nRESULT {"requests":%d,"seconds":%f,"wrong":%d,"timeouts":%d,"p99Ms":%f}\n',
    summary.requests, summary.duration / 1e6, e.connect + e.read + e.write + e.status, e.timeout, latency:percentile(99) / 1000))
end
