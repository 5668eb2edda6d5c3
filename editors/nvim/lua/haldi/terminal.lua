---Commands that run in a terminal window, so that they can read input and be stopped by Ctrl-C.
local binary = require("haldi.binary")
local panel = require("haldi.panel")

local M = {}

---The terminal of the last command, once that has ended. The next one replaces it.
---@type integer?
local finished

---@param command string
---@param program string
---@param options string[]?
function M.open(command, program, options)
  binary.save(program)
  local words = binary.command_line(command, program, options)
  if finished and vim.api.nvim_buf_is_valid(finished) then
    vim.api.nvim_buf_delete(finished, { force = true })
  end
  local buffer = vim.api.nvim_create_buf(false, true)
  panel.close_with_q(buffer)
  local height = math.max(5, math.floor(vim.o.lines / 3))
  vim.api.nvim_open_win(buffer, true, { split = "below", win = -1, height = height })
  vim.fn.jobstart(words, {
    term = true,
    on_exit = function()
      finished = buffer
      if vim.api.nvim_get_current_buf() == buffer then
        -- In terminal mode, the next key would close the window.
        vim.cmd.stopinsert()
      end
    end,
  })
  vim.wo[0][0].winfixheight = true
  vim.cmd.startinsert()
end

---@param program string
---@param goal string?
function M.run(program, goal)
  M.open("run", program, goal and { "-e", goal })
end

---@param program string
---@param property string?
function M.test(program, property)
  M.open("test", program, property and { "--only=" .. property })
end

return M
