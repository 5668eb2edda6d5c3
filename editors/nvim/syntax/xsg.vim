" XSG. Only white space, parentheses and a comment end a word.
if exists("b:current_syntax")
  finish
endif
let b:current_syntax = "xsg"

syntax iskeyword 33-255,^(,^),^;

syntax keyword xsgKeyword define call nextgroup=xsgFunction skipwhite skipempty
syntax keyword xsgKeyword cons nextgroup=xsgConstructor skipwhite skipempty
syntax keyword xsgKeyword with
syntax keyword xsgOperator eq? :=
syntax match xsgFunction "\k\+" contained
syntax match xsgConstructor "\k\+" contained
syntax match xsgComment ";.*" contains=@Spell

highlight default link xsgComment Comment
highlight default link xsgConstructor Constant
highlight default link xsgFunction Function
highlight default link xsgKeyword Keyword
highlight default link xsgOperator Operator
