" Axiomatic language. A word's first character says what it is, and inside a sequence even `<`,
" `,` and `.` are letters.
if exists("b:current_syntax")
  finish
endif
let b:current_syntax = "axiomatic"

syntax sync minlines=200

syntax match axiomaticSymbol "[^[:space:]()]\+" contained
syntax match axiomaticHead "(\@1<=[^[:space:]()]\+" contained
syntax match axiomaticVariable "%[^[:space:]()]*" contained
syntax match axiomaticStringVariable "\$[^[:space:]()]*" contained
syntax match axiomaticAtom "`[^[:space:]()]*"
syntax match axiomaticText "'\%([^']\|''\)*'"
syntax match axiomaticText '"\%([^"]\|""\)*"'
syntax match axiomaticComment "!.*" contains=@Spell
syntax region axiomaticSequence matchgroup=Delimiter start="(" end=")"
      \ contains=ALLBUT,axiomaticPunctuation,axiomaticStatement
syntax match axiomaticStatement "%[^[:space:]()<,.]*"
syntax match axiomaticPunctuation "[<,.]"

highlight default link axiomaticAtom Constant
highlight default link axiomaticComment Comment
highlight default link axiomaticHead Function
highlight default link axiomaticPunctuation Operator
highlight default link axiomaticStatement Identifier
highlight default link axiomaticStringVariable Special
highlight default link axiomaticText String
highlight default link axiomaticVariable Identifier
