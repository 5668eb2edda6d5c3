--- Classes of characters, and conversions. Letters are those of ASCII.
module Data.Char
  ( ord, chr
  , isAscii, isLatin1, isControl, isSpace
  , isUpper, isLower, isAsciiUpper, isAsciiLower, isAlpha, isAlphaNum
  , isDigit, isBinDigit, isOctDigit, isHexDigit
  , toUpper, toLower, digitToInt, intToDigit
  ) where

--- Whether a character is one of the first 128.
isAscii :: Char -> Bool
isAscii c = ord c < 0x80

--- Whether a character is one of the first 256.
isLatin1 :: Char -> Bool
isLatin1 c = ord c < 0x100

--- Whether a character is a control character.
isControl :: Char -> Bool
isControl c = ord c < 0x20 || 0x7F <= ord c && ord c < 0xA0

--- Whether a character is one of `A` to `Z`.
isAsciiUpper :: Char -> Bool
isAsciiUpper c = isUpper c

--- Whether a character is one of `a` to `z`.
isAsciiLower :: Char -> Bool
isAsciiLower c = isLower c

--- The capital of a small letter. Any other character stays as it is.
toUpper :: Char -> Char
toUpper c = if isLower c then chr (ord c - caseDistance) else c

--- The small letter of a capital. Any other character stays as it is.
toLower :: Char -> Char
toLower c = if isUpper c then chr (ord c + caseDistance) else c

caseDistance :: Int
caseDistance = 32

--- The value of a hexadecimal digit. Any other character is an error.
digitToInt :: Char -> Int
digitToInt c
  | isDigit c    = ord c - ord '0'
  | isHexDigit c = ord (toUpper c) - ord 'A' + 10
  | otherwise    = error ("digitToInt: " ++ show c ++ " is not a digit")

--- The hexadecimal digit for 0 to 15, with capitals from 10 on. Any other
--- number is an error.
intToDigit :: Int -> Char
intToDigit n
  | n < 0 || n > 15 = error ("intToDigit: " ++ show n ++ " has no digit")
  | n < 10          = chr (ord '0' + n)
  | otherwise       = chr (ord 'A' + n - 10)
