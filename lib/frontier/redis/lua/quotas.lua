-- Quotas. `taken` counts what is used or reserved, and each worker has a hash of what it has reserved.

-- Far from the limit a worker gets several at once, which saves it a round trip for each page.
local MAX_GRANT, GRANT_SHARE = 16, 1 / 32

local function countOf(hash, name)
  return tonumber(redis.call('HGET', key(hash), name)) or 0
end

local function addCount(hash, name, change)
  if change ~= 0 and redis.call('HINCRBY', key(hash), name, change) == 0 then redis.call('HDEL', key(hash), name) end
end

local function returnReservations(worker)
  local reserved = redis.call('HGETALL', key('reserved:' .. worker))
  for index = 1, #reserved, 2 do addCount('taken', reserved[index], -reserved[index + 1]) end
  redis.call('DEL', key('reserved:' .. worker))
end

function ops.reserve(name, max, usedSinceCheckpoint)
  local free = max - countOf('taken', name)
  if free <= 0 then return countOf('used', name) + usedSinceCheckpoint >= max and 'spent' or 'busy' end
  local granted = math.min(MAX_GRANT, math.ceil(free * GRANT_SHARE))
  addCount('taken', name, granted)
  addCount('reserved:' .. call.worker, name, granted)
  return granted
end

function ops.settle(name, count, isUsed)
  local settled = math.min(count, countOf('reserved:' .. call.worker, name))
  addCount('reserved:' .. call.worker, name, -settled)
  if isUsed then addCount('used', name, settled) else addCount('taken', name, -settled) end
end
