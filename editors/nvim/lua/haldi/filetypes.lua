---The file types that Haldi serves.
local M = {}

M.ALL = { "curry", "lcurry", "maude", "xsg", "axiomatic" }

local LINES_TO_SEARCH = 200
local MODULE_OR_COMMENT = vim.regex([[\C\v^\s*((obj|fmod|f?th)\s|\*\*\*|---)]])

---Most `.obj` files are Wavefront's 3D models, which Neovim calls `obj`. Nobody types one of
---those from scratch, so an empty file is a program.
---@param buffer integer? None if only a name is asked about
---@return string filetype
function M.of_obj_file(buffer)
  if not buffer or buffer < 0 then
    return "obj"
  end
  local lines = vim.api.nvim_buf_get_lines(buffer, 0, LINES_TO_SEARCH, false)
  local is_program = table.concat(lines) == ""
    or vim.iter(lines):any(function(line)
      return MODULE_OR_COMMENT:match_str(line) ~= nil
    end)
  return is_program and "maude" or "obj"
end

return M
