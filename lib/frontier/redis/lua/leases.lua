-- Leases. Each worker has a hash of its own, by tokens that are never used twice. The hash goes when the
-- worker is given up for dead, so nothing that it says about those leases counts afterwards.

local leaseCount = 0

local function lease(name)
  local rank, entry = dequeue(name)
  local host = loadHost(name)
  local barred = barOf(host)
  leaseCount = leaseCount + 1
  local token = call.worker .. '.' .. call.number .. '.' .. leaseCount
  redis.call('HSET', key('leases:' .. call.worker), token, cjson.encode({ name, rank, entry }))
  host.leased, state.leased = host.leased + 1, state.leased + 1
  if name ~= NO_HOST and not barred then host.slots[token] = 'unsent' end
  local kind = tonumber(entry:sub(PAYLOAD_START - 1, PAYLOAD_START - 1))
  return {
    token = token,
    host = name,
    payload = entry:sub(PAYLOAD_START),
    delayMs = delayOf(name),
    barred = barred,
    ['repeat'] = kind > 0 and { closer = kind % ANSWER == CLOSER, answer = kind >= ANSWER } or nil,
  }
end

-- Ends a lease and gives its host, rank and entry, or nothing if the worker no longer has it.
local function release(worker, token)
  local stored = redis.call('HGET', key('leases:' .. worker), token)
  if not stored then return end
  redis.call('HDEL', key('leases:' .. worker), token)
  local name, rank, entry = unpack(cjson.decode(stored))
  local host = changeHost(name)
  host.leased, state.leased = host.leased - 1, state.leased - 1
  -- A worker that falls silent may have sent its request without saying so.
  if worker ~= call.worker and host.slots[token] == 'unsent' then host.sentAt = now end
  host.slots[token] = nil
  return name, rank, entry
end

local function returnLeases(worker)
  for _, token in ipairs(redis.call('HKEYS', key('leases:' .. worker))) do
    local name, rank, entry = release(worker, token)
    enqueue(name, rank, entry, 0)
  end
end

-- Whoever frees a slot asks for it again in the same call, and would keep it for ever.
-- So while a worker stands idle, the others take no more than one entry to be busy with.
local function yieldsToIdle()
  return state.idle and state.idle.worker ~= call.worker and now - state.idle.at < 2 * call.pollMs
end

function ops.take(max, isBusy)
  if call.isLast then return {} end
  admitDue()
  if yieldsToIdle() then max = isBusy and 0 or 1 end
  local leases = {}
  while #leases < max do
    scheduleChanged()
    local place = redis.call('ZRANGE', key('ready'), 0, 0)[1]
    if not place then break end
    local name = place:sub(ORDER_DIGITS + 1)
    -- A host that was ready because it was barred may have to wait now.
    if (startOf(name) or math.huge) <= now then table.insert(leases, lease(name)) else changeHost(name) end
  end
  if #leases == 0 and not isBusy then
    state.idle = { worker = call.worker, at = now }
  elseif state.idle and state.idle.worker == call.worker then
    state.idle = nil
  end
  return leases
end

function ops.back(token, afterMs, payload)
  local name, rank, entry = release(call.worker, token)
  if name then enqueue(name, rank, payload and entry:sub(1, PAYLOAD_START - 1) .. payload or entry, afterMs) end
end

function ops.done(token)
  if release(call.worker, token) then state.done = state.done + 1 end
end
