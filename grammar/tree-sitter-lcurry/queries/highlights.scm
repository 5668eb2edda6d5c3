(prose) @comment @spell
[">" (begin) (end)] @punctuation.special
