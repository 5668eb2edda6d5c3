---Shows the corrections of `haldi fix`, and applies the one that is chosen.
local binary = require("haldi.binary")
local diff = require("haldi.diff")
local message = require("haldi.message")
local panel = require("haldi.panel")

local M = {}

---@param buffer integer
---@param lines string[]
---@param row integer
local function apply_correction_at(buffer, lines, row)
  local corrections = diff.read(lines)
  local chosen = vim.iter(corrections):find(function(correction)
    return row <= correction.last_row
  end) or corrections[#corrections]
  if not diff.apply(chosen, buffer) then
    return message.warn("the file has changed since. Run `:Haldi fix` again.")
  end
  vim.cmd.close()
  panel.go_to(buffer, chosen.hunks[1].first + 1)
end

---@param program string
---@param options string[] For `haldi fix`
function M.search(program, options)
  local buffer = vim.fn.bufadd(program)
  ---@param finished vim.SystemCompleted
  local function present(finished)
    if #diff.read(vim.split(finished.stdout, "\n")) == 0 then
      local say = finished.code == 0 and message.info or message.warn
      return say(vim.trim(finished.stdout .. finished.stderr))
    end
    local window = panel.show("corrections", "diff", finished.stdout, function(lines, row)
      apply_correction_at(buffer, lines, row)
    end)
    vim.api.nvim_set_current_win(window)
    message.info("<CR> applies the correction at the cursor, and q closes the window.")
  end

  binary.save(program)
  message.info("looking for corrections...")
  local words = binary.command_line("fix", program, options)
  vim.system(words, { text = true }, vim.schedule_wrap(present))
end

return M
