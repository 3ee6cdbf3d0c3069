-- Hosts and their pace. A host with entries is in `ready` (in the order of its first entry), in `waiting`
-- (by the time when it may start), or in neither while it waits for a lease.

local NO_HOST = ''
-- An entry begins with this many hex digits, which keep equal ranks in the order that they came.
local ORDER_DIGITS = 12

local loadedHosts, unscheduled = {}, {}

local function loadHost(name)
  if not loadedHosts[name] then
    local stored = redis.call('HGET', key('hosts'), name)
    loadedHosts[name] = stored and cjson.decode(stored) or { queued = 0, leased = 0, slots = {} }
  end
  return loadedHosts[name]
end

local function changeHost(name)
  unscheduled[name] = true
  return loadHost(name)
end

local function delayOf(name)
  return name == NO_HOST and 0 or math.max(call.delayMs, loadHost(name).delayMs or 0)
end

local function barOf(host)
  return host.bar and host.bar.endsAt > now and host.bar.reason or nil
end

local function countSlots(host)
  local held, unsent = 0, 0
  for _, slot in pairs(host.slots) do
    held = held + 1
    if slot == 'unsent' then unsent = unsent + 1 end
  end
  return held, unsent
end

-- When a host may start (nil while that depends on a lease), and what it waits for until then.
local function startOf(name)
  local host = loadHost(name)
  if name == NO_HOST or barOf(host) then return 0 end
  local delayMs = delayOf(name)
  local delayName = delayMs > call.delayMs and 'Crawl-delay' or 'delay'
  local held, unsent = countSlots(host)
  if held >= call.perHost then return nil, 'per-host' end
  if delayMs > 0 and unsent > 0 then return nil, delayName end
  local pacedAt = delayMs > 0 and (host.sentAt or 0) + delayMs or 0
  if host.pause and host.pause.endsAt > pacedAt then return host.pause.endsAt, host.pause.reason end
  return pacedAt, delayName
end

local function schedule(name)
  local host = loadHost(name)
  if host.place then redis.call('ZREM', key('ready'), host.place) end
  if host.waits then redis.call('ZREM', key('waiting'), name) end
  host.place, host.waits = nil, nil
  local startAt = startOf(name)
  if not startAt then return end
  local first = redis.call('ZRANGE', key('queue:' .. name), 0, 0, 'WITHSCORES')
  if not first[1] then return end
  if startAt > now then
    host.waits = true
    redis.call('ZADD', key('waiting'), startAt, name)
  else
    host.place = first[1]:sub(1, ORDER_DIGITS) .. name
    redis.call('ZADD', key('ready'), first[2], host.place)
  end
end

local function scheduleChanged()
  for name in pairs(unscheduled) do schedule(name) end
  unscheduled = {}
end

local function saveHosts()
  scheduleChanged()
  for name, host in pairs(loadedHosts) do
    redis.call('HSET', key('hosts'), name, cjson.encode(host))
    if name ~= NO_HOST and host.queued + host.leased > 0 then
      redis.call('ZADD', key('busiest'), host.queued, name)
    else
      redis.call('ZREM', key('busiest'), name)
    end
  end
end

-- A start counts even if its lease has run out: the site has seen it all the same.
function ops.sent(name, token, workerTime)
  local host = changeHost(name)
  local startedAt = now + 1 - math.floor(call.clock - workerTime)
  host.sentAt = math.max(host.sentAt or 0, startedAt)
  if host.slots[token] then host.slots[token] = 'sent' end
end

function ops.free(name, token)
  changeHost(name).slots[token] = nil
end

-- `kind` is 'pause' or 'bar'.
function ops.hold(name, kind, ms, reason)
  local host, endsAt = changeHost(name), now + 1 + ms
  if not host[kind] or host[kind].endsAt < endsAt then host[kind] = { endsAt = endsAt, reason = reason } end
end

function ops.slow(name, delayMs)
  local host = changeHost(name)
  host.delayMs = math.max(host.delayMs or 0, delayMs)
end

function ops.busiest(count)
  local statuses = {}
  for index, name in ipairs(redis.call('ZREVRANGE', key('busiest'), 0, count - 1)) do
    local host, startAt, waitingFor = loadHost(name), startOf(name)
    local status = { host = name, queued = host.queued, inFlight = (countSlots(host)) }
    if not startAt or startAt > now then status.waitingFor, status.waitMs = waitingFor, startAt and startAt - now end
    statuses[index] = status
  end
  return statuses
end
