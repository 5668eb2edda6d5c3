---What a buffer of any of Haldi's file types gets.
local M = {}

---@alias haldi.Options table<string, string|integer|boolean>

---@type haldi.Options
local CURRY_OPTIONS = {
  commentstring = "-- %s",
  iskeyword = "@,48-57,_,192-255,'",
  expandtab = true,
  shiftwidth = 2,
  softtabstop = -1,
  tabstop = 8, -- as layout counts it
  suffixesadd = ".curry,.lcurry",
  includeexpr = "tr(v:fname, '.', '/')",
}

---Neovim asks for lenses only when told to. New diagnostics mean that the server has caught up.
---@param buffer integer
local function keep_lenses_fresh(buffer)
  local group = vim.api.nvim_create_augroup("haldi.lenses", { clear = false })
  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  vim.api.nvim_create_autocmd({ "LspAttach", "DiagnosticChanged", "InsertLeave", "TextChanged" }, {
    group = group,
    buffer = buffer,
    callback = function()
      if vim.lsp.get_clients({ name = "haldi", bufnr = buffer })[1] then
        vim.lsp.codelens.refresh({ bufnr = buffer })
      end
    end,
  })
end

---Prepares the current buffer.
---@param options haldi.Options
function M.prepare(options)
  if vim.b.did_ftplugin then
    return
  end
  vim.b.did_ftplugin = true

  local undo = "call v:lua.vim.treesitter.stop() | setlocal"
  for name, value in pairs(options) do
    vim.bo[name] = value
    undo = ("%s %s<"):format(undo, name)
  end
  vim.b.undo_ftplugin = undo

  if vim.treesitter.language.add(vim.bo.filetype) then
    vim.treesitter.start()
  end
  keep_lenses_fresh(vim.api.nvim_get_current_buf())
  require("haldi.dap").register()
end

---@param own_options haldi.Options
function M.prepare_curry(own_options)
  M.prepare(vim.tbl_extend("error", CURRY_OPTIONS, own_options))
end

return M
