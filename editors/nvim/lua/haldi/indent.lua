---The indentation of a new line. A line with text is never moved: that could change its meaning.
local M = {}

---@param words string
---@return table<string, true>
local function set(words)
  local members = {}
  for word in words:gmatch("%S+") do
    members[word] = true
  end
  return members
end

local OPENS_BLOCK = set("do of let where")
local NEEDS_MORE = set("do of let where = -> <- :: then else $")

---@class haldi.Opening
---@field word string
---@field column integer? Of the first token after it, from 0

---The blocks and brackets that are open at the end of a line, and its last token.
---@param line string
---@return haldi.Opening[], string?
local function scan(line)
  local open, last, at = {}, nil, line:find("%S") ---@type haldi.Opening[], string?, integer?
  ---@param opener string A pattern
  local function close(opener)
    for index = #open, 1, -1 do
      if open[index].word:match(opener) then
        open = vim.list_slice(open, 1, index - 1)
        return
      end
    end
  end
  while at and not line:match("^%-%-", at) do
    local token = line:match('^"[^"]*"', at)
      or line:match("^'\\?.'", at)
      or line:match("^[%w_'\128-\255]+", at)
      or line:match("^[~!@#$%%^&*+=<>?./|\\:-]+", at)
      or line:sub(at, at)
    if open[#open] and not open[#open].column then
      open[#open].column = vim.fn.strdisplaywidth(line:sub(1, at - 1))
    end
    if OPENS_BLOCK[token] or token:match("^[([{]$") then
      table.insert(open, { word = token })
    elseif token:match("^[])}]$") then
      close("[([{]")
    elseif token == "in" then
      close("let")
    end
    last, at = token, line:find("%S", at + #token)
  end
  return open, last
end

---@param number integer
---@return integer column Or -1, which keeps the line as it is
function M.of_line(number)
  if vim.fn.getline(number):find("%S") then
    return -1
  end
  local previous = vim.fn.getline(number - 1)
  if not previous:find("%S") or previous:match("^module%s.*%f[%w]where%s*$") then
    return 0
  end
  local open, last = scan(previous)
  local margin = vim.fn.indent(number - 1)
  for _, opening in ipairs(open) do
    margin = opening.column or margin
  end
  return NEEDS_MORE[last] and margin + vim.fn.shiftwidth() or margin
end

return M
