-- Lua 5.4.4 does not look again at a table with weak keys and values, so it misses a new metatable.
-- Fixed upstream by commit 1b0f943d.
collectgarbage("incremental", 100, 4, 1)
collectgarbage("stop") -- Only the steps below run, and each does the least that it can.
local weak = setmetatable({}, {__mode = "kv"})
for _ = 1, 2000 do
  setmetatable(weak, {__mode = "kv"})
  collectgarbage("step", 0)
end
