---The adapter and the configurations for nvim-dap, which need not be installed.
local binary = require("haldi.binary")
local goal = require("haldi.goal")

local M = {}

---@param dap table
---@return table[]
local function configurations(dap)
  local function ask()
    return goal.ask() or dap.ABORT
  end
  local function ask_if_needed()
    return not goal.has_default() and ask() or nil
  end
  local function ask_for_trace()
    local path = vim.fn.input({ prompt = "Trace: ", completion = "file" })
    return path ~= "" and vim.fs.abspath(path) or dap.ABORT
  end
  return vim.tbl_map(function(own)
    return vim.tbl_extend("error", own, { type = "curry", request = "launch" })
  end, {
    { name = "Debug this file", program = "${file}", goal = ask_if_needed },
    { name = "Step through a goal", program = "${file}", goal = ask, stopOnEntry = true },
    { name = "Open a trace", trace = ask_for_trace, stopOnEntry = true },
  })
end

---@param configuration table
---@param go_on fun(configuration: table)
local function prepare(configuration, go_on)
  if configuration.program then
    binary.save(configuration.program)
    local defaults = { importPaths = binary.import_paths(configuration.program) }
    configuration = vim.tbl_extend("keep", configuration, defaults)
  end
  go_on(configuration)
end

---@param start fun(adapter: table)
local function adapter(start)
  local absence = binary.absence()
  if absence then
    return require("haldi.message").warn(absence .. ".")
  end
  start({ type = "executable", command = binary.path(), args = { "dap" }, enrich_config = prepare })
end

---nvim-dap's console appends output to its last line, even if that is the reply to a question.
---@param listeners table
local function keep_output_off_replies(listeners)
  local ends_with_reply = false
  listeners.after.evaluate.haldi = function(session, _, _, request)
    if session.config.type == "curry" and request.context == "repl" then
      ends_with_reply = true
    end
  end
  listeners.before.event_output.haldi = function()
    if ends_with_reply then
      ends_with_reply = false
      require("dap.repl").append("")
    end
  end
end

---Leaves alone what the user has defined.
---@return table? dap
function M.register()
  local is_installed, dap = pcall(require, "dap")
  if not is_installed then
    return nil
  end
  if not dap.adapters.curry then
    dap.adapters.curry = adapter
    keep_output_off_replies(dap.listeners)
  end
  for _, filetype in ipairs(require("haldi.filetypes").ALL) do
    dap.configurations[filetype] = dap.configurations[filetype] or configurations(dap)
  end
  return dap
end

---Without nvim-dap, this opens the debugger in a terminal.
---@param program string
---@param expression string?
function M.debug(program, expression)
  local dap = M.register()
  if not dap then
    return require("haldi.terminal").open("debug", program, expression and { "-e", expression })
  end
  dap.run({
    type = "curry",
    request = "launch",
    name = expression or vim.fs.basename(program),
    program = program,
    goal = expression,
    stopOnEntry = true,
  })
end

return M
