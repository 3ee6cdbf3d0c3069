-- Sets a key to ARGV[2] if it still has ARGV[1], where '' stands for nothing. Gives the value that it then has.

local value = redis.call('GET', KEYS[1]) or ''
if value ~= ARGV[1] and value ~= '' then return value end
redis.call('SET', KEYS[1], ARGV[2])
return ARGV[2]
