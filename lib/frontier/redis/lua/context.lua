-- The start of the shard script, which scripts.ts joins from several files. protocol.ts describes a call.
-- KEYS[1] holds the shard's counters. Every other key begins with it, and so has the same hash tag.

local call = cjson.decode(ARGV[1])
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)

local function key(name)
  return KEYS[1] .. ':' .. name
end

local storedState = redis.call('GET', KEYS[1])
local state = storedState and cjson.decode(storedState)
  or { added = 0, queued = 0, leased = 0, done = 0, seen = 0, buckets = 1, round = 1, changes = 0, calledAt = now }

-- What a worker can ask for, by name.
local ops = {}
