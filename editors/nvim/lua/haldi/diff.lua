---Unified diffs, as `haldi fix` prints them.
local M = {}

---@class haldi.Hunk
---@field first integer The index of its first old line, from 0
---@field old string[]
---@field new string[]

---@class haldi.Diff
---@field last_row integer Where it ends in the text that it was read from
---@field hunks haldi.Hunk[]

---The counts in a hunk's header say where it ends: a removed comment looks like a new diff.
---@param lines string[]
---@param row integer
---@return haldi.Hunk?, integer last_row
local function read_hunk(lines, row)
  local first, old_count, new_count = lines[row]:match("^@@ %-(%d+),?(%d*) %+%d+,?(%d*) @@")
  if not first then
    return nil, row
  end
  old_count, new_count = tonumber(old_count) or 1, tonumber(new_count) or 1
  local hunk = { first = tonumber(first) - math.min(old_count, 1), old = {}, new = {} }
  while #hunk.old < old_count or #hunk.new < new_count do
    row = row + 1
    local line = lines[row] or "" -- An empty line of context may have been trimmed.
    local sign = line:sub(1, 1)
    if sign ~= "+" and sign ~= "\\" then
      table.insert(hunk.old, line:sub(2))
    end
    if sign ~= "-" and sign ~= "\\" then
      table.insert(hunk.new, line:sub(2))
    end
  end
  return hunk, row
end

---@param lines string[] Diffs of one file, among other text
---@return haldi.Diff[]
function M.read(lines)
  local diffs, row = {}, 1 ---@type haldi.Diff[], integer
  while row <= #lines do
    local hunk, last_row = read_hunk(lines, row)
    if hunk then
      if #diffs == 0 or diffs[#diffs].last_row ~= row - 1 then
        table.insert(diffs, { hunks = {} })
      end
      table.insert(diffs[#diffs].hunks, hunk)
      diffs[#diffs].last_row = last_row
    end
    row = last_row + 1
  end
  return diffs
end

---Changes nothing unless the buffer still has all the old lines.
---@param diff haldi.Diff
---@param buffer integer
---@return boolean was_applied
function M.apply(diff, buffer)
  for _, hunk in ipairs(diff.hunks) do
    local present = vim.api.nvim_buf_get_lines(buffer, hunk.first, hunk.first + #hunk.old, false)
    if not vim.deep_equal(present, hunk.old) then
      return false
    end
  end
  for hunk in vim.iter(diff.hunks):rev() do
    vim.api.nvim_buf_set_lines(buffer, hunk.first, hunk.first + #hunk.old, false, hunk.new)
  end
  return true
end

return M
