local editor = require("editor")

---@return vim.Diagnostic
local function first_error()
  return editor.await("error", function()
    return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })[1]
  end)
end

return {
  ["an error is shown, and its quick fix removes it"] = function()
    editor.open("A.curry", 'size :: Int\nsize = lenght "ab"')
    local found = first_error()
    editor.equal({ found.code, found.lnum, found.col }, { "unknown-name", 1, 7 })
    editor.press("2Gfl")
    vim.lsp.buf.code_action({
      apply = true,
      filter = function(action)
        return action.title:find("`length`") ~= nil
      end,
    })
    editor.await("end of the error", function()
      return #vim.diagnostic.get(0) == 0
    end)
    editor.contains(editor.text(), 'length "ab"')
  end,

  ["a literate file is served too"] = function()
    editor.open("A.lcurry", "Prose.\n\n> size :: Int\n> size = True")
    editor.equal({ vim.bo.filetype, first_error().lnum }, { "lcurry", 3 })
  end,

  ["K shows a type"] = function()
    editor.open("A.curry", "twice f = f . f\nfour = twice (+ 2) (0 :: Int)")
    editor.client()
    editor.press("2GftK")
    editor.window_with("twice :: (a -> a) -> a -> a")
  end,

  ["a renaming reaches other files"] = function()
    editor.open("B.curry", "import A\nyes = leq Z Z", "A.curry", editor.PEANO)
    editor.client()
    editor.press("2Gfl")
    vim.lsp.buf.rename("atMost")
    editor.window_with("yes = atMost Z Z")
    editor.contains(editor.text(vim.fn.bufnr("A.curry")), "isZero n = atMost n Z")
  end,

  ["the library is served by the project's server"] = function()
    editor.open("A.curry", "yes = not False")
    local project = editor.client()
    editor.press("fn")
    vim.lsp.buf.definition()
    editor.window_with("not ::")
    editor.equal(editor.client().id, project.id)
  end,

  ["a lens runs its goal"] = function()
    editor.open("A.curry", "answer :: Int\nanswer = 6 * 7")
    local lens = editor.await("lens", function()
      return vim.iter(vim.lsp.codelens.get(0)):find(function(it)
        return it.command.command == "haldi.run"
      end)
    end)
    editor.client():exec_cmd(lens.command)
    editor.window_with("42")
  end,
}
