" OBJ and Maude. Only white space, brackets and commas end a word.
if exists("b:current_syntax")
  finish
endif
let b:current_syntax = "maude"

syntax iskeyword 33-255,^(,^),^[,^],^{,^},^,
syntax sync minlines=200

syntax keyword maudeKeyword obj fmod th fth mod nextgroup=maudeModule skipwhite
syntax keyword maudeKeyword is endo jbo endfm endth endfth endm
syntax keyword maudeImport protecting pr extending ex including inc using us
      \ nextgroup=maudeModule skipwhite
syntax match maudeModule "\k\+" contained

syntax region maudeSorts matchgroup=maudeKeyword start="\<\%(sub\)\?sorts\?\>" end="\<\.\>"
      \ contains=maudeSort,maudeArrow,maudeComment
syntax region maudeOperators matchgroup=maudeKeyword start="\<ops\?\>" end="\<\.\>"
      \ contains=maudeRank,maudeComment
syntax region maudeVariables matchgroup=maudeKeyword start="\<vars\?\>" end="\<\.\>"
      \ contains=maudeRank,maudeComment
syntax region maudeRank matchgroup=maudeArrow start="\<:\>" end="\ze\<\.\>" contained
      \ contains=maudeSort,maudeArrow,maudeAttributes,maudeComment
syntax region maudeAttributes start="\[" end="\]" contained contains=maudeString
syntax match maudeSort "\<\%(\.\>\)\@!\k\+" contained
syntax keyword maudeArrow -> ~> < contained

syntax region maudeStatement matchgroup=maudeKeyword
      \ start="\<\%(c\?eq\|cq\|c\?mb\|c\?rl\|red\%(uce\)\?\|rew\%(rite\)\?\|parse\)\>" end="\<\.\>"
      \ contains=maudeConditional,maudeRelation,maudeBoolean,maudeNumber,maudeString,maudeComment
syntax keyword maudeConditional if then else fi owise otherwise contained
syntax keyword maudeRelation = => := == =/= contained
syntax keyword maudeBoolean true false contained
syntax match maudeNumber "\<\d\+\>" contained
syntax match maudeString '\<"[^"]*"' contained

syntax match maudeComment "\<\%(\*\*\*\|---\).*" contains=@Spell
syntax region maudeComment start="\<\%(\*\*\*\|---\)\s*(" end=")" contains=maudeNested,@Spell
syntax region maudeNested start="\%(\%(\*\*\*\|---\)\s*\)\@<!(" end=")" contained transparent
      \ contains=maudeNested,@Spell

highlight default link maudeArrow Operator
highlight default link maudeAttributes PreProc
highlight default link maudeBoolean Boolean
highlight default link maudeComment Comment
highlight default link maudeConditional Conditional
highlight default link maudeImport Include
highlight default link maudeKeyword Keyword
highlight default link maudeModule Structure
highlight default link maudeNumber Number
highlight default link maudeOperators Function
highlight default link maudeRelation Operator
highlight default link maudeSort Type
highlight default link maudeString String
highlight default link maudeVariables Identifier
