---What the cases do to the editor.
local M = {}

local PATIENCE_MILLISECONDS = 120 * 1000

M.PEANO = [[
data Nat = Z | S Nat

leq :: Nat -> Nat -> Bool
leq Z     _     = True
leq (S _) Z     = False
leq (S m) (S n) = leq m n

isZero :: Nat -> Bool
isZero n = leq n Z
]]

---Those that a case has not taken make it fail.
---@type string[]
M.warnings = {}

---@diagnostic disable-next-line: duplicate-set-field
vim.notify = function(text, level)
  if (level or vim.log.levels.INFO) >= vim.log.levels.WARN then
    table.insert(M.warnings, text)
  end
end

---@generic T
---@param what string
---@param find fun(): T?
---@return T
function M.await(what, find)
  local found
  local function has_found()
    found = find()
    return found and true or false
  end
  if not vim.wait(PATIENCE_MILLISECONDS, has_found, 20) then
    local state = { warnings = M.warnings, line = vim.fn.line("."), text = M.text() }
    error(("no %s, in %s"):format(what, vim.inspect(state)), 2)
  end
  return found
end

---@param actual any
---@param expected any
function M.equal(actual, expected)
  if not vim.deep_equal(actual, expected) then
    error(("expected %s, got %s"):format(vim.inspect(expected), vim.inspect(actual)), 2)
  end
end

---@param text string
---@param part string
function M.contains(text, part)
  if not text:find(part, 1, true) then
    error(("expected %q in %q"):format(part, text), 2)
  end
end

---@param part string
function M.take_warning(part)
  local warning = M.await("warning", function()
    return table.remove(M.warnings, 1)
  end)
  M.contains(warning, part)
end

---@return vim.lsp.Client
function M.client()
  return M.await("server", function()
    return vim.iter(vim.lsp.get_clients({ name = "haldi", bufnr = 0 })):find(function(client)
      return not client:is_stopped()
    end)
  end)
end

---Opens the first of the files, in a new project whose path a shell would misread.
---@param ... string A name and a text for each file
function M.open(...)
  local files, folder = { ... }, vim.fn.tempname() .. " it's $(here)"
  vim.list_extend(files, { "package.json", '{ "name": "case", "version": "1.0.0" }' })
  for index = 1, #files, 2 do
    local path = vim.fs.joinpath(folder, files[index])
    vim.fn.mkdir(vim.fs.dirname(path), "p")
    vim.fn.writefile(vim.split(files[index + 1], "\n", { trimempty = true }), path)
  end
  vim.cmd.edit(vim.fn.fnameescape(vim.fs.joinpath(folder, files[1])))
end

---@param buffer integer?
---@return string
function M.text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, true), "\n")
end

---Waits until some window shows the text, and returns that window.
---@param part string
---@return integer
function M.window_with(part)
  return M.await("window with " .. part, function()
    return vim.iter(vim.api.nvim_list_wins()):find(function(window)
      return M.text(vim.api.nvim_win_get_buf(window)):find(part, 1, true) ~= nil
    end)
  end)
end

---@param keys string
function M.press(keys)
  vim.api.nvim_feedkeys(vim.keycode(keys), "mtx", false)
end

function M.reset()
  vim.cmd("stopinsert | silent! %bwipeout!")
  vim.g.haldi_path = assert(vim.env.HALDI, "$HALDI must name the binary")
  M.await("end of the server", function()
    -- Each time, since the last case may have left a start pending.
    vim.cmd.Haldi("restart")
    return #vim.api.nvim_get_proc_children(vim.fn.getpid()) == 0
  end)
  M.warnings = {}
end

return M
