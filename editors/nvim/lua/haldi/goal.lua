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

---Whether the current buffer defines `main`, or the `go` of a robot, which Haldi runs unasked.
---@return boolean
function M.has_default()
  local is_robot = vim.fn.search([[\C\vimport\s+Control\.Embedded>]], "cnw") > 0
  local name = is_robot and "(main|go)" or "main"
  return vim.fn.search([[\C\v^(\>\s*)?]] .. name .. [[>'@!]], "cnw") > 0
end

return M
