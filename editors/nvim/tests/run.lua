-- Runs the cases of each *_spec.lua beside it, in a Neovim that has loaded the plugin.
-- `cargo xtask test nvim` starts it, with the binary in $HALDI.

local folder = vim.fs.dirname(debug.getinfo(1, "S").source:sub(2))
package.path = folder .. "/?.lua;" .. package.path
local editor = require("editor")

---@return integer failures
local function run_all()
  local failures = 0
  for _, file in ipairs(vim.fn.glob(folder .. "/*_spec.lua", true, true)) do
    for name, case in vim.spairs(dofile(file)) do
      editor.reset()
      local passed, cause = xpcall(case, debug.traceback)
      if passed and #editor.warnings > 0 then
        passed, cause = false, "unexpected: " .. vim.inspect(editor.warnings)
      end
      io.write(passed and "ok      " or "FAILED  ", name, "\n", passed and "" or cause .. "\n")
      failures = failures + (passed and 0 or 1)
    end
  end
  return failures
end

vim.schedule(function()
  local finished, failures = xpcall(run_all, debug.traceback)
  io.write(finished and failures .. " failed" or failures, "\n")
  vim.cmd(failures == 0 and "qall!" or "cquit!")
end)
