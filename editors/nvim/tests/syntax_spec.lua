local editor = require("editor")

---The capture that wins at the first match of a pattern.
---@param pattern string
---@return string
local function colour_of(pattern)
  vim.treesitter.get_parser():parse(true)
  vim.fn.cursor(1, 1)
  local row, column = unpack(vim.fn.searchpos([[\C]] .. pattern, "c"))
  local captures = vim.treesitter.get_captures_at_pos(0, row - 1, column - 1)
  return captures[#captures].capture
end

return {
  ["names are coloured by their place"] = function()
    editor.open("A.curry", "--- Doc\nlast :: [a] -> T\nlast (_ ++ [x]) y = M.go C z where z free")
    local expected = {
      Doc = "comment.documentation",
      last = "function",
      T = "type",
      ["++"] = "operator",
      y = "variable.parameter",
      M = "module",
      go = "function.call",
      C = "constructor",
      ["z free"] = "variable.free",
    }
    for pattern, capture in pairs(expected) do
      editor.equal({ pattern, colour_of(pattern) }, { pattern, capture })
    end
  end,

  ["the code of a literate file is one program"] = function()
    editor.open("A.lcurry", "Say if.\n\n> f = do a\n>        b\n\nThen:\n\n>   where b = 1")
    editor.equal(colour_of("where"), "keyword")
    local program = vim.treesitter.get_parser():children().curry:trees()[1]:root()
    editor.equal({ program:has_error(), program:named_child_count() }, { false, 1 })
    editor.equal(program:named_child(0):field("body")[1]:named_child_count(), 2)
  end,

  ["rules and their local definitions fold"] = function()
    editor.open("A.curry", "f = a\n where\n  a = b\n  b = 1\n\n-- Next\ng = 1")
    vim.wo[0][0].foldexpr = "v:lua.vim.treesitter.foldexpr()"
    vim.wo[0][0].foldmethod = "expr"
    editor.await("fold", function()
      return vim.fn.foldlevel(1) > 0
    end)
    editor.equal(vim.tbl_map(vim.fn.foldlevel, vim.fn.range(1, 7)), { 1, 2, 2, 2, 0, 0, 0 })
  end,

  ["the query for indentation fits the grammar"] = function()
    local captures = vim.treesitter.query.get("curry", "indents").captures
    editor.equal(captures, { "indent.begin", "indent.auto", "indent.zero" })
  end,

  ["a new line goes to the open block, and = moves nothing"] = function()
    editor.open("A.curry", "")
    editor.press(
      "imodule A where<CR>f = do<CR>let a = (do b) -- of<CR>"
        .. 'c = let d = 1 in case "do" of<CR>_ -> d<CR><CR>g = 1<Esc>gg=G'
    )
    editor.equal(vim.tbl_map(vim.fn.indent, vim.fn.range(1, 7)), { 0, 0, 2, 6, 8, 0, 0 })
  end,
}
