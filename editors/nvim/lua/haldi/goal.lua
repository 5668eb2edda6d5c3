---Which goal to evaluate when none is given.
local M = {}

---Asks, and offers the buffer's last answer.
---@return string? goal Nothing if the question was cancelled
function M.ask()
  local goal = vim.trim(vim.fn.input({ prompt = "Goal: ", default = vim.b.haldi_goal or "" }))
  if goal == "" then
    return nil
  end
  vim.b.haldi_goal = goal
  return goal
end

---@param pattern string
---@return boolean
local function buffer_has(pattern)
  return vim.fn.search([[\C\v]] .. pattern, "cnw") > 0
end

---Whether Haldi can run the current buffer unasked: its `main`, the `go` of a robot, the `red`
---commands of OBJ, or all that a set of axioms makes valid.
---@return boolean
function M.has_default()
  local filetype = vim.bo.filetype
  if filetype == "maude" then
    return buffer_has([[^\s*red(uce)?\s]])
  elseif filetype == "axiomatic" or filetype == "xsg" then
    return filetype == "axiomatic"
  end
  local name = buffer_has([[import\s+Control\.Embedded>]]) and "(main|go)" or "main"
  return buffer_has([[^(\>\s*)?]] .. name .. [[>'@!]])
end

return M
