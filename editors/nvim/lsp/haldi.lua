local server = require("haldi.server")

---A lens's argument: the saved file and a goal in it.
---@param action fun(program: string, goal: string)
---@return fun(command: lsp.Command)
local function on_goal(action)
  return function(command)
    local argument = command.arguments[1] --[[@as { program: string, goal: string }]]
    action(argument.program, argument.goal)
  end
end

---@type vim.lsp.Config
return {
  cmd = server.start,
  filetypes = require("haldi.filetypes").ALL,
  root_markers = { "package.json", ".git" },
  root_dir = function(buffer, start_in)
    if server.can_start() then
      start_in(vim.fs.root(buffer, vim.lsp.config.haldi.root_markers))
    end
  end,
  reuse_client = server.can_serve,
  get_language_id = function()
    return "curry"
  end,
  -- Off by default on Linux. Without it, the server misses a `git checkout`.
  capabilities = { workspace = { didChangeWatchedFiles = { dynamicRegistration = true } } },
  on_init = server.check_version,
  commands = {
    ["haldi.run"] = on_goal(require("haldi.terminal").run),
    ["haldi.test"] = on_goal(require("haldi.terminal").test),
    ["haldi.debug"] = on_goal(require("haldi.dap").debug),
    ["haldi.showTree"] = function(command, context)
      require("haldi.tree").show(context.bufnr, command.arguments[1] --[[@as haldi.TreeRequest]])
    end,
  },
}
