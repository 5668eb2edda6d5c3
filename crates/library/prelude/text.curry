-- Characters and strings ------------------------------------------------------

--- The Unicode code point of a character.
ord :: Char -> Int
ord external

--- The character with a Unicode code point. A number outside Unicode's range
--- gives the first or the last character.
chr :: Int -> Char
chr n = charOfCode (if n < 0 then 0 else if n > 0x10FFFF then 0x10FFFF else n)

charOfCode :: Int -> Char
charOfCode external

--- Whether a character is one of `A` to `Z`.
isUpper :: Char -> Bool
isUpper c = 'A' <= c && c <= 'Z'

--- Whether a character is one of `a` to `z`.
isLower :: Char -> Bool
isLower c = 'a' <= c && c <= 'z'

--- Whether a character is an ASCII letter.
isAlpha :: Char -> Bool
isAlpha c = isLower c || isUpper c

--- Whether a character is one of `0` to `9`.
isDigit :: Char -> Bool
isDigit c = '0' <= c && c <= '9'

--- Whether a character is an ASCII letter or digit.
isAlphaNum :: Char -> Bool
isAlphaNum c = isAlpha c || isDigit c

--- Whether a character is `0` or `1`.
isBinDigit :: Char -> Bool
isBinDigit c = c == '0' || c == '1'

--- Whether a character is one of `0` to `7`.
isOctDigit :: Char -> Bool
isOctDigit c = '0' <= c && c <= '7'

--- Whether a character is a digit, or one of `a` to `f` in either case.
isHexDigit :: Char -> Bool
isHexDigit c = isDigit c || 'a' <= c && c <= 'f' || 'A' <= c && c <= 'F'

--- Whether a character is white space.
isSpace :: Char -> Bool
isSpace c
  | c <= ' '  = c == ' ' || '\t' <= c && c <= '\r'
  | otherwise = '\xA0' <= c && c `elem` "\xA0\x1680\x180E\x2000\x202F\x205F\x3000"

--- Splits a text into lines, without their line ends.
lines :: String -> [String]
lines []           = []
lines text@(_ : _) = line : lines rest
  where (line, rest) = firstLine text

firstLine :: String -> (String, String)
firstLine [] = ([], [])
firstLine (c : cs)
  | c == '\n' = ([], cs)
  | otherwise = let (line, rest) = firstLine cs in (c : line, rest)

--- Joins lines, with a line end after each.
unlines :: [String] -> String
unlines []            = []
unlines (line : rest) = line ++ '\n' : unlines rest

--- Splits a text at white space.
words :: String -> [String]
words text = if null start then [] else word : words rest
  where start        = dropWhile isSpace text
        (word, rest) = break isSpace start

--- Joins words, with a space between each two.
unwords :: [String] -> String
unwords []                    = []
unwords [word]                = word
unwords (word : rest@(_ : _)) = word ++ ' ' : unwords rest

-- Showing ---------------------------------------------------------------------

--- A function that puts some text before a string. Composing these takes time
--- in proportion to the text, however they are nested.
type ShowS = String -> String

--- Types whose values can be written as text. An instance defines `show` or
--- `showsPrec`.
class Show a where
  --- The value as text.
  show :: a -> String
  show x = showsPrec 0 x ""

  --- The value as the operand of an operator of this precedence, in
  --- parentheses if it needs them. Application has precedence 10.
  showsPrec :: Int -> a -> ShowS
  showsPrec _ x rest = show x ++ rest

  --- A list of such values. `Char` redefines it to write strings in quotes.
  showList :: [a] -> ShowS
  showList []       rest = "[]" ++ rest
  showList (x : xs) rest = '[' : shows x (foldr afterComma (']' : rest) xs)
    where afterComma y more = ',' : shows y more

instance Show Char where
  showsPrec _ c rest = showCharLiteral c ++ rest
  showList text rest = showStringLiteral text ++ rest

instance Show Int where
  showsPrec context n = showParen (n < 0 && context > 6) (showString (showInt n))

instance Show Float where
  showsPrec context x =
    showParen (x < 0.0 && context > 6) (showString (showFloat x))

instance Show a => Show [a] where
  showsPrec _ list = showList list

--- Puts a value before a string.
shows :: Show a => a -> ShowS
shows x = showsPrec 0 x

--- Puts a character before a string.
showChar :: Char -> ShowS
showChar c rest = c : rest

--- Puts one string before another.
showString :: String -> ShowS
showString text rest = text ++ rest

--- Surrounds some text with parentheses if the condition holds.
showParen :: Bool -> ShowS -> ShowS
showParen needed inner =
  if needed then showChar '(' . inner . showChar ')' else inner

--- Writes components as a tuple: in parentheses, with commas between them.
showTuple :: [ShowS] -> ShowS
showTuple components = showParen True (foldr1 commaBetween components)
  where commaBetween left right = left . showChar ',' . right

showCharLiteral :: Char -> String
showCharLiteral external

showStringLiteral :: String -> String
showStringLiteral external

showInt :: Int -> String
showInt external

showFloat :: Float -> String
showFloat external
