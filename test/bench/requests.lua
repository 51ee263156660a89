-- Arguments: method, path, number of mocks, first id, whether to add a trace id, body, then headers as "Name: value".
-- See workloads.js for @N@ and @ID@.
local heads, tails, count, sent, traced = {}, {}, 0, 0, false
local ID = "@ID@______"

local function fill(text, n) return (text:gsub("@N@", n):gsub("@ID@", ID)) end

local function format(method, path, headers, body)
  if not headers["transfer-encoding"] then return wrk.format(method, path, headers, body ~= "" and body or nil) end
  return wrk.format(method, path, headers) .. string.format("%x\r\n%s\r\n0\r\n\r\n", #body, body)
end

function init(args)
  count, sent, traced = tonumber(args[3]), tonumber(args[4]), args[5] == "true"
  local headers = {}
  for at = 7, #args do
    local name, value = args[at]:match("(.-): (.*)")
    headers[name] = value
  end
  for n = 0, count - 1 do
    local text = format(args[1], fill(args[2], n), headers, fill(args[6], n))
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
