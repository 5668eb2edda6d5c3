; With the capture names of Neovim. Where patterns overlap, the later one wins.

(variable) @variable
(wildcard) @variable.builtin
(constructor) @constructor
(type_name) @type
(type_variable) @variable.parameter
[(module_name) (qualifier)] @module
[(operator) (constructor_operator)] @operator

(integer) @number
(float) @number.float
(character) @character
(string) @string
((constructor) @boolean (#any-of? @boolean "True" "False"))

[(comment) (block_comment)] @comment
((comment) @comment.documentation (#match? @comment.documentation "^(---|-- [|^])"))
[(pragma) (cpp_directive)] @keyword.directive

["let" "in" "where" "do"] @keyword
["if" "then" "else" "case" "fcase" "of"] @keyword.conditional
["module" "import" "qualified" "as" "hiding"] @keyword.import
["data" "newtype" "type" "class" "instance" "default"] @keyword.type
["free" "external" "deriving" "infix" "infixl" "infixr"] @keyword.modifier

["=" "|" "::" "->" "<-" "=>" ".." "@" "~" "\\" "`"] @operator
(negative_expr "-" @operator)
(negative_pat "-" @operator)
["(" ")" "[" "]" "{" "}"] @punctuation.bracket
["," ";"] @punctuation.delimiter

(prefix_lhs (variable) @variable.parameter)
(infix_lhs (variable) @variable.parameter)
(lambda_expr param: (variable) @variable.parameter)

(apply_expr function: (variable) @function.call)
(apply_expr function: (qualified_name (variable) @function.call))
(apply_pat function: (variable) @function.call)
(infix_name (variable) @function.call)

(signature name: (variable) @function)
(external_decl name: (variable) @function)
(entity name: (variable) @function)
(entity name: (constructor) @type)
(prefix_lhs name: (variable) @function)

(field_decl name: (variable) @variable.member)
(field_expr name: (variable) @variable.member)
(field_pat name: (variable) @variable.member)
(free_decl name: (variable) @variable.free)
