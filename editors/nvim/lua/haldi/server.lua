---The life of the language server. Each trouble with it is reported once.
local binary = require("haldi.binary")
local message = require("haldi.message")

local M = {}

local MOST_RESTARTS = 3
---A server that has run this long was healthy, and its crash starts a new count.
local HEALTHY_MILLISECONDS = 3 * 60 * 1000
local GREETING_MILLISECONDS = 30 * 1000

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
    local text = "`%s lsp` crashed %d times (%s), and stays off until `:Haldi restart`. See %s"
    report(text:format(binary.path(), crashes, cause, vim.lsp.log.get_filename()))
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

---A program that is no server may wait for ever, and Neovim with it.
---@return uv.uv_timer_t
local function report_silence_later()
  local text = "%s does not answer as a language server. See `:checkhealth haldi`."
  return vim.defer_fn(function()
    report(text:format(binary.path()))
  end, GREETING_MILLISECONDS)
end

---Any end that Neovim has not asked for is a crash, whatever the exit code.
---@param dispatchers vim.lsp.rpc.Dispatchers
---@return vim.lsp.rpc.PublicClient
function M.start(dispatchers)
  local started, is_dismissed = vim.uv.now(), false
  local silence ---@type uv.uv_timer_t
  local function stop_waiting()
    if not silence:is_closing() then
      silence:close()
    end
  end

  ---@type fun(code: integer, signal: integer)
  local function on_exit(code, signal)
    stop_waiting()
    -- Told of a clean exit, Neovim adds no message of its own to each restart.
    dispatchers.on_exit(0, 0)
    local cause = signal ~= 0 and "signal " .. signal or "exit code " .. code
    vim.schedule(function()
      if not is_dismissed and vim.v.exiting == vim.NIL then
        recover(vim.uv.now() - started, cause)
      end
    end)
  end
  local supervised = vim.tbl_extend("force", dispatchers, { on_exit = on_exit })
  local has_started, rpc = pcall(vim.lsp.rpc.start, { binary.path(), "lsp" }, supervised)
  if not has_started then
    crashes = MOST_RESTARTS + 1
    local text = "Haldi: this system cannot run %s. Replace it, and then `:Haldi restart`."
    error(text:format(binary.path()), 0)
  end
  silence = report_silence_later()

  return vim.tbl_extend("force", rpc, {
    notify = function(method, params)
      is_dismissed = is_dismissed or method == "exit"
      if method == "initialized" then
        stop_waiting()
      end
      return rpc.notify(method, params)
    end,
    terminate = function()
      is_dismissed = true
      rpc.terminate()
    end,
  })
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
