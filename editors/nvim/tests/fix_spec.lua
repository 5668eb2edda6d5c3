local diff = require("haldi.diff")
local editor = require("editor")

local CORRECTIONS = [[
1. Change the base case
--- A.curry
+++ A.curry
@@ -1,3 +1,2 @@
--- Wrong
-f 0 = 1
+f 0 = 0

@@ -4,0 +4 @@
+g = 2
2. Remove the rule
@@ -2 +1,0 @@
-f 0 = 1]]

return {
  ["each correction is applied alone, and only to the text that it is for"] = function()
    editor.open("A.curry", "-- Wrong\nf 0 = 1\n\nf 1 = 1")
    local corrections = diff.read(vim.split(CORRECTIONS, "\n"))
    editor.equal({ #corrections, diff.apply(corrections[1], 0) }, { 2, true })
    editor.equal(diff.apply(corrections[2], 0), false)
    editor.equal(editor.text(), "f 0 = 0\n\nf 1 = 1\ng = 2")
  end,
}
