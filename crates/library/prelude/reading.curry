-- Reading ---------------------------------------------------------------------

--- A parser. It gives every way to read a value from the start of a string,
--- each with the text that is left.
type ReadS a = String -> [(a, String)]

--- Types whose values can be read from text. An instance defines `readsPrec`.
class Read a where
  --- Reads a value as the operand of an operator of this precedence.
  readsPrec :: Int -> ReadS a

  --- Reads a list of such values. `Char` redefines it to read quoted strings.
  readList :: ReadS [a]
  readList = readBracketedList

instance Read Char where
  readsPrec _ = readToken parseCharLiteral
  readList s  = readToken parseStringLiteral s ++ readBracketedList s

instance Read Int where
  readsPrec _ = readNumber parseNatural

instance Read Float where
  readsPrec _ = readNumber parseFloat

instance Read a => Read [a] where
  readsPrec _ = readList

--- Reads a value from the start of a string.
reads :: Read a => ReadS a
reads s = readsPrec 0 s

--- Reads a value from a string that holds nothing else but white space. It
--- fails unless there is exactly one way to do so.
read :: Read a => String -> a
read s = only [ x | (x, rest) <- reads s, all isSpace rest ]
  where only [x] = x

--- Lets a parser's text stand in any number of parentheses: at least one pair
--- if the condition holds.
readParen :: Bool -> ReadS a -> ReadS a
readParen required parser s = if required then enclosed else parser s ++ enclosed
  where enclosed = [ (x, rest) | t <- after "(" s
                               , (x, u) <- readParen False parser t
                               , rest <- after ")" u ]

-- What follows the first token, if that is the expected one.
after :: String -> String -> [String]
after expected s = [ rest | (token, rest) <- lex s, token == expected ]

readsAfter :: Read a => String -> ReadS a
readsAfter expected s = concatMap reads (after expected s)

readBracketedList :: Read a => ReadS [a]
readBracketedList = readParen False (concatMap (elements reads) . after "[")
  where
    elements readNext s =
      [ ([], rest) | rest <- after "]" s ] ++
      [ (x : xs, rest) | (x, t) <- readNext s
                       , (xs, rest) <- elements (readsAfter ",") t ]

-- A host function takes its argument whole, so it is given one token and never
-- the rest of the input.
readToken :: (String -> Maybe a) -> ReadS a
readToken parse = readParen False (parseToken parse)

parseToken :: (String -> Maybe a) -> ReadS a
parseToken parse s = [ (x, rest) | (token, rest) <- lex s, Just x <- [parse token] ]

readNumber :: Num a => (String -> Maybe a) -> ReadS a
readNumber parse = readParen False $ \s ->
  parseToken parse s ++
  [ (negate x, rest) | t <- after "-" s, (x, rest) <- parseToken parse t ]

--- Reads one Curry token, after any white space. At the end of the text the
--- token is empty.
lex :: ReadS String
lex [] = [([], [])]
lex s@(c : cs)
  | isSpace c              = lex cs
  | isAlpha c              = [span isNameChar s]
  | isDigit c              = [lexNumber s]
  | c `elem` ",;()[]{}_`"  = [([c], cs)]
  | isOperatorChar c       = [span isOperatorChar s]
  | c == '"'               = literal parseStringLiteral
  | c == '\''              = literal parseCharLiteral
  | otherwise              = []
  where isNameChar x     = isAlphaNum x || x == '_' || x == '\''
        isOperatorChar x = x `elem` "!@#$%&*+./<=>?\\^|:-~"
        literal parse    = [ split | split@(token, _) <- lexQuoted c [c] cs
                                   , Just _ <- [parse token] ]

-- The rest of a character or string literal. `seen` is its start, reversed.
lexQuoted :: Char -> String -> ReadS String
lexQuoted quote seen s = case s of
  c : rest | c == quote -> [(reverse (c : seen), rest)]
  '\\' : c : rest       -> lexQuoted quote (c : '\\' : seen) rest
  c : rest              -> lexQuoted quote (c : seen) rest
  []                    -> []

lexNumber :: String -> (String, String)
lexNumber s = (whole ++ fraction ++ power, rest)
  where
    (whole, afterWhole)       = span isDigit s
    (fraction, afterFraction) = digitsAfter ["."] afterWhole
    (power, rest)             =
      digitsAfter ["e", "E", "e-", "E-", "e+", "E+"] afterFraction

-- One of the markers together with the digits that follow it, or nothing.
digitsAfter :: [String] -> String -> (String, String)
digitsAfter []                 s = ([], s)
digitsAfter (marker : markers) s
  | start == marker && not (null digits) = (marker ++ digits, rest)
  | otherwise                            = digitsAfter markers s
  where (start, more)  = splitAt (length marker) s
        (digits, rest) = span isDigit more

parseCharLiteral :: String -> Maybe Char
parseCharLiteral external

parseStringLiteral :: String -> Maybe String
parseStringLiteral external

parseNatural :: String -> Maybe Int
parseNatural external

parseFloat :: String -> Maybe Float
parseFloat external
