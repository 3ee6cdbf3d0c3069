-- Reads one shard's progress, and changes nothing.

local stored = redis.call('GET', KEYS[1])
local state = stored and cjson.decode(stored) or { queued = 0, leased = 0, done = 0 }
local time = redis.call('TIME')
return cjson.encode({
  queued = state.queued + state.leased,
  done = state.done,
  hosts = redis.call('ZCARD', KEYS[1] .. ':busiest'),
  workers = redis.call('ZCOUNT', KEYS[1] .. ':workers', time[1] * 1000 + math.floor(time[2] / 1000), '+inf'),
})
