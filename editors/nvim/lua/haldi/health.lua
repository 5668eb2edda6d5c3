---`:checkhealth haldi`
local binary = require("haldi.binary")

local M = {}

local PATIENCE_MILLISECONDS = 30 * 1000

local function check_binary()
  local problem = binary.absence()
  if not problem then
    local printed = vim.system({ binary.path(), "--version" }):wait(PATIENCE_MILLISECONDS).stdout
    local version = (printed or ""):match("^haldi (%S+)")
    problem = binary.mismatch(version)
    if not problem then
      return vim.health.ok(("haldi %s is %s"):format(version, vim.fn.exepath(binary.path())))
    end
  end
  vim.health.error(problem)
end

local function check_server()
  local clients = vim.lsp.get_clients({ name = "haldi" })
  for _, client in ipairs(clients) do
    vim.health.ok("The server is running for " .. (client.root_dir or "files outside a project"))
  end
  if #clients == 0 then
    vim.health.info("No server is running. It starts with a Curry file, or `:Haldi restart`.")
  end
end

function M.check()
  vim.health.start("Haldi")
  if vim.fn.has("nvim-0.11") == 0 then
    return vim.health.error("Haldi needs Neovim 0.11 or later")
  end
  check_binary()
  check_server()

  vim.health.start("Optional")
  if vim.treesitter.language.add("curry") then
    vim.health.ok("The tree-sitter parser is installed")
  else
    vim.health.warn(
      "There is no tree-sitter parser, so colours come from the server alone",
      "Run `cargo xtask install` in Haldi's repository"
    )
  end
  if require("haldi.dap").register() then
    vim.health.ok("nvim-dap is installed")
  else
    vim.health.info("nvim-dap is not installed, so `:Haldi debug` opens a terminal")
  end
end

return M
