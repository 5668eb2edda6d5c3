vim.cmd([[
  syntax match Comment "[├│└─]"
  syntax match Type "\<\u\k*"
  syntax match Statement "  \zs\(branch on\|or$\|choice of \d\+ rules\)"
  syntax match Comment "  \zsline \d\+:\?"
  syntax match DiagnosticWarn "  \zsmissing$"
]])
vim.b.current_syntax = "haldi-tree"
