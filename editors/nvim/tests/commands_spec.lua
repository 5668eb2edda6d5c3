local editor = require("editor")

return {
  [":Haldi tree follows the cursor, and leads to the rules"] = function()
    editor.open("B.curry", "import A\nyes = leq Z Z\nno = isZero (S Z)", "A.curry", editor.PEANO)
    editor.client()
    editor.press("3Gfi")
    vim.cmd.Haldi("tree")
    editor.window_with("isZero n = leq n Z")
    editor.press("2Gfl")
    vim.cmd.doautocmd("CursorMoved")
    vim.api.nvim_set_current_win(editor.window_with("branch on"))
    editor.press("/line 5<CR><CR>")
    editor.await("jump", function()
      return vim.fn.expand("%:t") == "A.curry"
    end)
    editor.equal(vim.fn.getline("."), "leq (S _) Z     = False")
  end,

  [":Haldi tree says when there is no function"] = function()
    editor.open("A.curry", editor.PEANO)
    editor.client()
    vim.cmd.Haldi("tree refined")
    editor.take_warning("no function at the cursor")
  end,

  [":Haldi run takes the goal as it is, and the text as it is now"] = function()
    editor.open("A.curry", editor.PEANO)
    editor.press([[Goword = "$HOME `ls`"<Esc>]])
    vim.cmd([[Haldi run [(word, '|', 7 `mod` 4) | leq x Z] where x free]])
    editor.window_with([[{x=Z} [("$HOME `ls`",'|',3)]])
  end,

  [":Haldi run asks for a goal only when there is no main"] = function()
    editor.open("A.curry", editor.PEANO)
    editor.press(":Haldi run<CR>(isZero Z, 1 + 1)<CR>")
    editor.window_with("(True,2)")
    editor.press("<C-\\><C-n>q")
    editor.equal(vim.fn.expand("%:t"), "A.curry")
    editor.open("A.curry", "main = print (6 * 7)")
    vim.cmd.Haldi("run")
    editor.window_with("42")
  end,

  [":Haldi run finds the modules that the server finds"] = function()
    editor.open("A.curry", "import B\nmain = b + 1", "far/B.curry", "b = 41")
    editor.client().settings = { haldi = { importPaths = { "far" } } }
    vim.cmd.Haldi("run")
    editor.window_with("42")
  end,

  [":Haldi test tries one property"] = function()
    editor.open("A.curry", "import Test.Prop\ngood = 1 -=- 1\nbad = 1 -=- 2")
    vim.cmd.Haldi("test good")
    editor.window_with("1 passed")
  end,

  [":Haldi completes its words, and refuses others"] = function()
    editor.equal(vim.fn.getcompletion("Haldi re", "cmdline"), { "repl", "restart" })
    editor.equal(vim.fn.getcompletion("Haldi tree ", "cmdline"), { "refined" })
    vim.cmd.Haldi("walk")
    editor.take_warning("there is no `walk`")
    vim.cmd.Haldi("run")
    editor.take_warning("this buffer is no file")
  end,

  ["each command is in the help file"] = function()
    local help = vim.fn.readblob(vim.api.nvim_get_runtime_file("doc/haldi.txt", false)[1])
    for _, name in ipairs(vim.fn.getcompletion("Haldi ", "cmdline")) do
      editor.contains(help, ("*:Haldi-%s*"):format(name))
    end
  end,
}
