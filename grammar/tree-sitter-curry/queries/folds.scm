[
  (module_header)
  (data_decl)
  (newtype_decl)
  (type_alias_decl)
  (class_decl)
  (instance_decl)
  (signature)
  (rule)
  (pattern_binding)
  (alternative)
  (do_expr)
  (case_expr)
  (let_stmt)
  (list_expr)
  (comprehension)
  (record_expr)
  (comment)
  (block_comment)
] @fold

(rule (where_clause) @fold)

(import)+ @fold
