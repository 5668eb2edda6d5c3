local editor = require("editor")
local goal = require("haldi.goal")

---@param expected table<string, string> The highlight group at the first place of each text
local function assert_colours(expected)
  for text, group in pairs(expected) do
    vim.fn.cursor(1, 1)
    local row, column = unpack(vim.fn.searchpos([[\C\V]] .. text, "c"))
    local name = vim.fn.synIDattr(vim.fn.synID(row, column, 1), "name")
    editor.equal({ text, vim.api.nvim_get_hl(0, { name = name }).link or "" }, { text, group })
  end
end

return {
  ["each dialect has a file type, and the server"] = function()
    local filetypes = { maude = "maude", obj = "maude", xsg = "xsg", axl = "axiomatic" }
    for extension, filetype in pairs(filetypes) do
      editor.open("a." .. extension, "")
      editor.equal(vim.bo.filetype, filetype)
      editor.client()
    end
  end,

  ["an .obj file may be a program or a 3D model"] = function()
    editor.open("coin.obj", "\nobj COIN is\nendo")
    editor.equal(vim.bo.filetype, "maude")
    editor.open("cube.obj", "# A cube\no Cube\nv 0 0 1")
    editor.equal(vim.bo.filetype, "obj")
    editor.equal(vim.filetype.match({ filename = "unopened.obj" }), "obj")
  end,

  ["an OBJ file needs a goal unless it reduces one"] = function()
    editor.open("a.maude", "fmod A is endfm")
    editor.equal(goal.has_default(), false)
    editor.open("a.maude", "fmod A is endfm\nred true .")
    editor.equal(goal.has_default(), true)
  end,

  ["OBJ is coloured"] = function()
    editor.open("a.maude", [[
fmod COUNT is --- tally
  ***( one (two)
       three ) pr BOOL .
  op _+_ : Nat Nat -> Sum [assoc] .
  vars X Y : Nat .
  ceq sort-of(X) = true if a---b .
endfm]])
    assert_colours({
      COUNT = "Structure",
      tally = "Comment",
      three = "Comment",
      pr = "Include",
      ["_+_"] = "Function",
      Sum = "Type",
      assoc = "PreProc",
      Y = "Identifier",
      ["sort-of"] = "",
      ["if"] = "Conditional",
      ["---b"] = "",
      endfm = "Keyword",
    })
  end,

  ["XSG is coloured"] = function()
    editor.open("a.xsg", "(define Pred n ; less\n (m' with (eq? n (cons S m')) (without := n)))")
    assert_colours({
      Pred = "Function",
      less = "Comment",
      with = "Keyword",
      ["eq?"] = "Operator",
      S = "Constant",
      without = "",
    })
  end,

  ["axiomatic language is coloured"] = function()
    editor.open("a.axl", "(last ($r %x) 'it''s!' go! `on)< %c. ! note")
    assert_colours({
      last = "Function",
      ["$r"] = "Special",
      ["%x"] = "Identifier",
      ["s!"] = "String",
      ["! `"] = "",
      ["`on"] = "Constant",
      ["<"] = "Operator",
      ["."] = "Operator",
      note = "Comment",
    })
  end,
}
