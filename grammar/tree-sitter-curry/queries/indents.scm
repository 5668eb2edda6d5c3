; With the captures of nvim-treesitter. Indentation has meaning in Curry, so a line that has text
; keeps its own wherever moving it could change that.

[
  (module_header)
  (import)
  (data_decl)
  (newtype_decl)
  (type_alias_decl)
  (signature)
] @indent.begin

([(class_decl) (instance_decl)] @indent.begin (#set! indent.immediate 1))

[(rule) (pattern_binding) (comment) (block_comment) (string) (ERROR)] @indent.auto

(cpp_directive) @indent.zero
