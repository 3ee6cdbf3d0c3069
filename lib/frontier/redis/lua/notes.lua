-- Notes, and a short log of changes to those that workers keep in their caches.

local LOG_LENGTH = 1000

function ops.get(field)
  return redis.call('HGET', key('notes'), field)
end

function ops.set(field, value)
  redis.call('HSET', key('notes'), field, value)
end

function ops.claim(field, value)
  return redis.call('HSETNX', key('notes'), field, value) == 1 and value or ops.get(field)
end

-- On its own, this tells those who take from this shard that the log of the first shard has news.
function ops.changed()
  state.changes = state.changes + 1
end

function ops.stale(field)
  ops.changed()
  redis.call('LPUSH', key('changes'), call.worker .. ' ' .. field)
  redis.call('LTRIM', key('changes'), 0, LOG_LENGTH - 1)
end

function ops.publish(field, value)
  if ops.get(field) == value then return end
  ops.set(field, value)
  ops.stale(field)
end

-- The fields that other workers have changed since the caller's last call: nil for none, and 'all' past the log.
local function staleFields()
  local count = state.changes - call.changes
  if count == 0 then return nil end
  if count < 0 or count > LOG_LENGTH then return 'all' end
  local fields = {}
  for _, change in ipairs(redis.call('LRANGE', key('changes'), 0, count - 1)) do
    local worker, field = change:match('(%S+) (%S+)')
    if worker ~= call.worker then table.insert(fields, field) end
  end
  return fields[1] and fields or nil
end
