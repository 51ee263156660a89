-- Arguments: method, path, number of mocks, whether to add a trace id, content type, body.
-- See workloads.js for @N@ and @ID@.
local heads, tails, count, sent, traced = {}, {}, 0, 0, false
local ID = "@ID@______"

function init(args)
  count = tonumber(args[3])
  traced = args[4] == "true"
  for n = 0, count - 1 do
    local body = args[6] and (args[6]:gsub("@N@", n):gsub("@ID@", ID))
    local headers = { ["Content-Type"] = args[5] }
    local text = wrk.format(args[1], (args[2]:gsub("@N@", n)), headers, body)
    local at = text:find(ID, 1, true)
    heads[n] = at and text:sub(1, at - 1) or text
    tails[n] = at and text:sub(at + #ID)
  end
end

function request()
  sent = sent + 1
  local n = (sent * 7919) % count
  local text = tails[n] and heads[n] .. string.format("i%09d", sent) .. tails[n] or heads[n]
  if not traced then return text end
  local lineEnd = text:find("\n", 1, true)
  return text:sub(1, lineEnd) .. string.format("X-Trace-Id: %032d\r\n", sent) .. text:sub(lineEnd + 1)
end

function done(summary, latency)
  local e = summary.errors
  io.write(string.format('\nRESULT {"requests":%d,"seconds":%f,"wrong":%d,"timeouts":%d,"p99Ms":%f}\n',
    summary.requests, summary.duration / 1e6, e.connect + e.read + e.write + e.status, e.timeout, latency:percentile(99) / 1000))
end
