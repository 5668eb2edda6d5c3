---Windows that show text of Haldi's below the source.
local M = {}

---@param name string
---@return integer? window
function M.window(name)
  return vim.iter(vim.api.nvim_tabpage_list_wins(0)):find(function(window)
    return vim.b[vim.api.nvim_win_get_buf(window)].haldi_panel == name
  end)
end

---Closing leads back to the present window, and not to whichever is nearest.
---@param buffer integer
function M.close_with_q(buffer)
  local origin = vim.api.nvim_get_current_win()
  vim.keymap.set("n", "q", function()
    vim.api.nvim_buf_delete(buffer, { force = true })
    vim.fn.win_gotoid(origin)
  end, { buffer = buffer, desc = "Close" })
end

---@param name string
---@param filetype string
---@return integer window
local function open(name, filetype)
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.b[buffer].haldi_panel = name
  vim.bo[buffer].bufhidden = "wipe"
  vim.bo[buffer].filetype = filetype
  vim.api.nvim_buf_set_name(buffer, ("haldi://%s/%d"):format(name, buffer))
  M.close_with_q(buffer)
  local window = vim.api.nvim_open_win(buffer, false, { split = "below", style = "minimal" })
  vim.wo[window][0].wrap = false
  vim.wo[window][0].winfixheight = true
  return window
end

---Shows the text in the panel of this name, which it opens if need be.
---@param name string
---@param filetype string
---@param text string
---@param on_enter fun(lines: string[], row: integer) What <CR> does
---@return integer window
function M.show(name, filetype, text, on_enter)
  local window = M.window(name) or open(name, filetype)
  local buffer = vim.api.nvim_win_get_buf(window)
  local lines = vim.split(text, "\r?\n", { trimempty = true })
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, true, lines)
  vim.bo[buffer].modifiable = false
  vim.api.nvim_win_set_height(window, math.min(#lines, math.floor(vim.o.lines / 2)))
  vim.keymap.set("n", "<CR>", function()
    on_enter(lines, vim.fn.line("."))
  end, { buffer = buffer })
  return window
end

---Goes to a line of a buffer, in a window that shows it if there is one.
---@param buffer integer
---@param line integer
function M.go_to(buffer, line)
  if vim.fn.win_gotoid(vim.fn.bufwinid(buffer)) == 0 then
    vim.api.nvim_open_win(buffer, true, { split = "above" })
  end
  vim.cmd.normal({ line .. "G", bang = true })
end

return M
