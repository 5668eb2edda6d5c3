---`:Haldi`
local binary = require("haldi.binary")
local goal = require("haldi.goal")
local message = require("haldi.message")
local terminal = require("haldi.terminal")

local M = {}

---@alias haldi.Action fun(argument: string?)
---@alias haldi.FileAction fun(program: string, argument: string?)

---@param action haldi.FileAction
---@return haldi.Action
local function on_file(action)
  return function(argument)
    local program, absence = vim.api.nvim_buf_get_name(0), binary.absence()
    if absence then
      message.warn(absence .. ".")
    elseif program == "" or vim.bo.buftype ~= "" then
      message.warn("this buffer is no file. Write it, or go to one that is.")
    else
      action(program, argument)
    end
  end
end

---@param action haldi.FileAction
---@return haldi.Action
local function on_goal(action)
  return on_file(function(program, argument)
    if argument or goal.has_default() then
      return action(program, argument)
    end
    local asked = goal.ask()
    if asked then
      action(program, asked)
    end
  end)
end

---@type table<string, haldi.Action>
local ACTIONS = {
  run = on_goal(terminal.run),
  debug = on_goal(require("haldi.dap").debug),
  test = on_file(terminal.test),
  repl = on_file(function(program)
    terminal.open("repl", program)
  end),
  fix = on_file(function(program, options)
    require("haldi.fix").search(program, vim.split(options or "", "%s+", { trimempty = true }))
  end),
  tree = function(argument)
    if argument and argument ~= "refined" then
      return message.warn("`:Haldi tree` takes only `refined`. It draws what is at the cursor.")
    end
    require("haldi.tree").show(vim.api.nvim_get_current_buf(), { refined = argument ~= nil })
  end,
  restart = require("haldi.server").restart,
}

local NAMES = vim.tbl_keys(ACTIONS)
table.sort(NAMES)

---@param line string What follows `:Haldi`
function M.run(line)
  local name, argument = vim.trim(line):match("^(%S*)%s*(.*)")
  if not ACTIONS[name] then
    return message.warn(("there is no `%s`. Try %s."):format(name, table.concat(NAMES, ", ")))
  end
  ACTIONS[name](argument ~= "" and argument or nil)
end

---@param line string The command line up to the cursor
---@return string[]
function M.complete(line)
  local before, word = line:match("Ha%a*%s+(.-)(%S*)$")
  local candidates = ({ [""] = NAMES, tree = { "refined" } })[vim.trim(before or "")] or {}
  return vim.tbl_filter(function(candidate)
    return vim.startswith(candidate, word or "")
  end, candidates)
end

return M
