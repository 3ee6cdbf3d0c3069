-- The seen table: fingerprints with their reach, in hashes small enough for Redis to pack.
-- It grows by linear hashing, which splits one bucket at a time, so that no call is slow.

-- The fullest buckets have twice the mean, and Redis packs up to 128 fields.
local MEAN_BUCKET_SIZE = 44

local function spreadOf(fingerprint)
  return math.abs(tonumber(fingerprint:sub(-12))) % (2 * state.round)
end

local function bucketOf(fingerprint)
  local index = spreadOf(fingerprint)
  return key('seen:' .. (index < state.buckets and index or index - state.round))
end

local function splitBucket()
  local old, new = key('seen:' .. (state.buckets - state.round)), key('seen:' .. state.buckets)
  local fields = redis.call('HGETALL', old)
  local moved, movedWithReach = {}, {}
  for index = 1, #fields, 2 do
    if spreadOf(fields[index]) == state.buckets then
      table.insert(moved, fields[index])
      table.insert(movedWithReach, fields[index])
      table.insert(movedWithReach, fields[index + 1])
    end
  end
  if #moved > 0 then
    redis.call('HSET', new, unpack(movedWithReach))
    redis.call('HDEL', old, unpack(moved))
  end
  state.buckets = state.buckets + 1
  if state.buckets == 2 * state.round then state.round = state.buckets end
end

-- Marks a fingerprint, and says whether it was 'new', 'closer' or 'seen'.
local function sight(fingerprint, reach)
  local bucket = bucketOf(fingerprint)
  local known = redis.call('HGET', bucket, fingerprint)
  if known and tonumber(known) >= reach then return 'seen' end
  redis.call('HSET', bucket, fingerprint, reach)
  if known then return 'closer' end
  state.seen = state.seen + 1
  if state.seen > state.buckets * MEAN_BUCKET_SIZE then splitBucket() end
  return 'new'
end
