-- Usage: lua workout.lua incremental|generational [ROUNDS]
-- Stores new objects into old ones in each way that Lua has, while the collector takes small steps.
local mode, rounds = arg[1], tonumber(arg[2] or 400)
if mode == "incremental" then collectgarbage("incremental", 100, 20, 6) else collectgarbage("generational", 5, 100) end

local function many(make)
  local all = {}
  for index = 1, 8 do all[index] = make() end
  return all
end

local function cell()
  local held
  return function(value) held = value or held return held end
end

local function record() return {field = false, false} end

local kept = {}
local function keep(value) kept[#kept % 200 + 1] = value end

local by_field, by_rawset, by_key, by_metatable, by_newindex = many(record), many(record), many(record), many(record), many(record)
local cells, by_debug, joined = many(cell), many(cell), many(cell)
local files = many(io.tmpfile)
local values, notes = setmetatable({}, {__mode = "v"}), setmetatable({}, {__mode = "k"})
local both = setmetatable({}, {__mode = "kv"})
local revived, finalized = nil, 0
local finalizer = {__gc = function(object) revived, finalized = object, finalized + 1 end}

-- The upvalue is old by the time that it is closed over a new object.
local closer = coroutine.wrap(function()
  while true do
    local held
    keep(function() return held end)
    for _ = 1, 6 do coroutine.yield() end
    held = {}
  end
end)

local function stepping(value)
  collectgarbage("step", 0)
  return value
end

-- The collector runs between the pieces of a chunk.
local function load_slowly(text)
  local at = -19
  return assert(load(function() at = at + 20 return stepping(text:sub(at, at + 19)) end))
end

for round = 1, rounds do
  local index = round % 8 + 1
  by_field[index].field = {round}
  rawset(by_rawset[index], 1, {round})
  by_key[index][{}] = true
  setmetatable(by_metatable[index], {__index = {}})
  by_newindex[index][round] = {}
  cells[index]({round})
  debug.setupvalue(by_debug[index], 1, {round})
  debug.upvaluejoin(joined[index], 1, cell(), 1)
  debug.setmetatable(files[index], {__gc = getmetatable(io.stdout).__gc})
  closer()

  local key = {}
  values[index], notes[key], both[key] = {}, {key, "note " .. round}, {}
  notes[notes[key]] = setmetatable({}, finalizer)
  if round % 3 == 0 then keep(key) end

  if round % 10 == 0 then
    local chunk = load_slowly(("local a%d = 'k%d' local function f%d(b%d) return a%d .. b%d .. 'l%d' end return f%d('!')"):gsub("%%d", round))
    assert(load_slowly(string.dump(chunk))() == "k" .. round .. "!l" .. round)
    keep({stepping(1), stepping(2), stepping(3), {}})
  end
end

assert(finalized > 0 and revived and by_field[rounds % 8 + 1].field[1] == rounds)
