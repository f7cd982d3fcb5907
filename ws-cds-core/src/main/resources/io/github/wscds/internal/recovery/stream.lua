-- Opens a service's stream, trims it, appends a batch, and returns the id of the head.
-- KEYS: the stream, and the sender's mark.
-- ARGV: count, age in ms, the batch's number, how many entries were lost before it, then its commands.
-- Batch 0 appends nothing, and its fourth argument is an epoch to give up, or 0.
local stream, mark = KEYS[1], KEYS[2]
local clock = redis.call('TIME')
local now = clock[1] * 1000 + math.floor(clock[2] / 1000)

local function id(epoch, sequence)
  return string.format('%.0f-%.0f', epoch, sequence)
end

local function moveHead(to)
  redis.call('XADD', stream, to, 'v', 1)
  redis.call('XDEL', stream, to)
end

if redis.call('EXISTS', stream) == 0 then
  moveHead(id(now, 0))
end

local epoch, sequence
local info = redis.call('XINFO', 'STREAM', stream)
for i = 1, #info, 2 do
  if info[i] == 'last-generated-id' then
    epoch, sequence = string.match(info[i + 1], '(%d+)-(%d+)')
  end
end
epoch, sequence = tonumber(epoch), tonumber(sequence)

if ARGV[3] == '0' and tonumber(ARGV[4]) == epoch then
  epoch, sequence = math.max(now, epoch + 1), 0
  redis.call('DEL', stream)
  moveHead(id(epoch, sequence))
end

-- A batch whose answer was lost comes again under the same number.
if ARGV[3] ~= '0' and redis.call('GET', mark) ~= ARGV[3] then
  if ARGV[4] ~= '0' then
    sequence = sequence + ARGV[4]
    moveHead(id(epoch, sequence))
  end
  for i = 5, #ARGV do
    sequence = sequence + 1
    redis.call('XADD', stream, id(epoch, sequence), 'v', 1, 't', string.format('%.0f', now), 'c', ARGV[i])
  end
  redis.call('SET', mark, ARGV[3], 'EX', 86400)
  redis.call('XTRIM', stream, 'MAXLEN', ARGV[1])
end

for _ = 1, 10000 do
  local oldest = redis.call('XRANGE', stream, '-', '+', 'COUNT', 1)[1]
  if not oldest or (tonumber(oldest[2][4]) or 0) >= now - ARGV[2] then
    break
  end
  redis.call('XDEL', stream, oldest[1])
end

return id(epoch, sequence)
