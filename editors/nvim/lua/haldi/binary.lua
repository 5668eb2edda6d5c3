---Where `haldi` is, and how it is called.
local M = {}

---The version of Haldi that this plugin comes with.
M.plugin_version = "0.1.0"

local REINSTALL = "run `cargo xtask install` in Haldi's repository"

---@return string
function M.path()
  return vim.fs.normalize(vim.g.haldi_path or "haldi")
end

---@return string? problem Why it cannot be started
function M.absence()
  if vim.fn.executable(M.path()) == 1 then
    return nil
  elseif vim.g.haldi_path then
    return ("`vim.g.haldi_path` is %s, which is no program. Correct it"):format(M.path())
  end
  return ("`haldi` is not on your PATH. Set `vim.g.haldi_path` to it, or %s"):format(REINSTALL)
end

---Versions that differ in their last number alone work together.
---@param version string?
---@return string? problem
function M.mismatch(version)
  local found, wanted = vim.version.parse(version or ""), vim.version.parse(M.plugin_version)
  if found and wanted and found.major == wanted.major and found.minor == wanted.minor then
    return nil
  end
  return ("%s has version %s, but the plugin is for %s. To update both, %s"):format(
    M.path(),
    version or "unknown",
    M.plugin_version,
    REINSTALL
  )
end

---The folders of the setting `importPaths`, so that a run finds what the server finds.
---@param program string
---@return string[]
function M.import_paths(program)
  local config = vim.lsp.config.haldi
  local client = vim.lsp.get_clients({ name = "haldi", bufnr = vim.fn.bufadd(program) })[1]
  local root = client and client.root_dir or vim.fs.dirname(program)
  return vim.tbl_map(function(path)
    return vim.fn.isabsolutepath(path) == 1 and path or vim.fs.joinpath(root, path)
  end, vim.tbl_get(client or config, "settings", "haldi", "importPaths") or {})
end

---Writes the program's buffer, since commands read the file.
---@param program string
function M.save(program)
  local buffer = vim.fn.bufadd(program)
  if vim.api.nvim_buf_is_loaded(buffer) then
    vim.api.nvim_buf_call(buffer, function()
      vim.cmd.update({ mods = { silent = true } })
    end)
  end
end

---The words of a command. No shell reads them.
---@param command string
---@param program string
---@param options string[]?
---@return string[]
function M.command_line(command, program, options)
  local words = vim.list_extend({ M.path(), command, program }, options or {})
  for _, path in ipairs(M.import_paths(program)) do
    vim.list_extend(words, { "-i", path })
  end
  return words
end

return M
