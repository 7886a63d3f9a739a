-- Usage: lua trees.lua incremental|generational [ROUNDS]
-- A plain program at the collector's usual pace: it builds trees and counts words, beside data that stays.
collectgarbage(arg[1])

local function tree(depth) return depth == 0 and {} or {tree(depth - 1), tree(depth - 1)} end
local function size(node) return node[1] and 1 + size(node[1]) + size(node[2]) or 1 end

local lasting, counts = tree(13), {}
for round = 1, tonumber(arg[2] or 300) do
  assert(size(tree(10)) == 2047)
  for word in ("to be or not to be " .. round % 50):rep(20, " "):gmatch("%w+") do counts[word] = (counts[word] or 0) + 1 end
end
assert(size(lasting) == 16383 and counts.to > 0)
