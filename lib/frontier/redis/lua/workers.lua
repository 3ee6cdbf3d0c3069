-- Workers, by the time when their leases run out. Every call renews the caller's and looks for the dead.

-- As shares of a lease's term: a silence that no live worker keeps, and the time that all then get to come back.
local OUTAGE, GRACE = 0.4, 0.3

local function dismiss(worker)
  returnLeases(worker)
  returnReservations(worker)
  redis.call('SREM', key('seeding'), worker)
  redis.call('ZREM', key('workers'), worker)
end

-- Gives whether the caller was missing. This is the first write, so a full Redis refuses the call as a whole.
local function renew()
  local wasMissing = redis.call('ZADD', key('workers'), now + call.leaseMs, call.worker) == 1
  if wasMissing then redis.call('SADD', key('seeding'), call.worker) end
  return wasMissing
end

local function dismissDead()
  -- When nobody has called, it may be Redis that was away.
  if now - state.calledAt > OUTAGE * call.leaseMs then state.graceEndsAt = now + GRACE * call.leaseMs end
  state.calledAt = now
  if now < (state.graceEndsAt or 0) then return end
  for _, worker in ipairs(redis.call('ZRANGEBYSCORE', key('workers'), '-inf', now)) do dismiss(worker) end
end

-- Until a worker says this, the crawl cannot end. One that was given up for dead has to say it again.
function ops.seeded()
  redis.call('SREM', key('seeding'), call.worker)
end

function ops.leave()
  dismiss(call.worker)
  call.isLast = true
end

-- Asks for nothing but the reply.
function ops.look() end
