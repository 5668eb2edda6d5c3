---The life of the language server. Each trouble with it is reported once.
local binary = require("haldi.binary")
local message = require("haldi.message")

local M = {}

local MOST_RESTARTS = 3
---A server that has run this long was healthy, and its crash starts a new count.
local HEALTHY_MILLISECONDS = 3 * 60 * 1000
local SIGTERM = 15

local crashes = 0
---@type table<string, true>
local reported = {}

---@param problem string
local function report(problem)
  if not reported[problem] then
    reported[problem] = true
    message.warn(problem)
  end
end

local function attach_to_open_buffers()
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.list_contains(vim.lsp.config.haldi.filetypes, vim.bo[buffer].filetype) then
      vim.api.nvim_exec_autocmds("FileType", { group = "nvim.lsp.enable", buffer = buffer })
    end
  end
end

---@param lifetime integer In milliseconds
---@param cause string
local function recover(lifetime, cause)
  crashes = lifetime < HEALTHY_MILLISECONDS and crashes + 1 or 1
  if crashes > MOST_RESTARTS then
    local text = "the server crashed %d times (%s), and stays off until `:Haldi restart`. See %s"
    report(text:format(crashes, cause, vim.lsp.log.get_filename()))
  elseif vim.lsp.is_enabled == nil or vim.lsp.is_enabled("haldi") then
    attach_to_open_buffers()
  end
end

---@return boolean
function M.can_start()
  local absence = binary.absence()
  if absence then
    report(absence .. ", and then `:Haldi restart`.")
  end
  return not absence and crashes <= MOST_RESTARTS
end

---@param dispatchers vim.lsp.rpc.Dispatchers
---@return vim.lsp.rpc.PublicClient
function M.start(dispatchers)
  local started = vim.uv.now()
  ---@type fun(code: integer, signal: integer)
  local function on_exit(code, signal)
    -- Told of a clean exit, Neovim adds no message of its own to each restart.
    dispatchers.on_exit(0, 0)
    local cause = signal ~= 0 and "signal " .. signal or "exit code " .. code
    vim.schedule(function()
      if (code ~= 0 or signal ~= 0) and signal ~= SIGTERM and vim.v.exiting == vim.NIL then
        recover(vim.uv.now() - started, cause)
      end
    end)
  end
  local supervised = vim.tbl_extend("force", dispatchers, { on_exit = on_exit })
  return vim.lsp.rpc.start({ binary.path(), "lsp" }, supervised)
end

---A library or a dependency that a jump has opened needs no server of its own.
---@param client vim.lsp.Client
---@param config vim.lsp.ClientConfig
---@return boolean
function M.can_serve(client, config)
  if client.name ~= config.name or client:is_stopped() then
    return false
  end
  return config.root_dir == nil
    or client.root_dir ~= nil and vim.fs.relpath(client.root_dir, config.root_dir) ~= nil
end

---@param client vim.lsp.Client
function M.check_version(client)
  local mismatch = binary.mismatch(vim.tbl_get(client, "server_info", "version"))
  if mismatch then
    report(mismatch .. ".")
  end
end

function M.restart()
  crashes, reported = 0, {}
  for _, client in ipairs(vim.lsp.get_clients({ name = "haldi", _uninitialized = true })) do
    client:stop(true)
  end
  attach_to_open_buffers()
end

return M
