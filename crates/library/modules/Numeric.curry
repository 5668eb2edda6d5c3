--- Parsers for whole numbers. Each skips white space, reads as many digits as
--- it can, and has no result if there is none.
module Numeric (readInt, readNat, readHex, readOct, readBin) where

import Data.Char (digitToInt)

--- Reads a decimal number, which may have a minus sign.
readInt :: ReadS Int
readInt s = case dropWhile isSpace s of
  '-' : unsigned -> [ (negate n, rest) | (n, rest) <- readNat unsigned ]
  unsigned       -> readNat unsigned

--- Reads a decimal number without a sign.
readNat :: ReadS Int
readNat s = readDigits 10 isDigit s

--- Reads a hexadecimal number without a sign or prefix.
readHex :: ReadS Int
readHex s = readDigits 16 isHexDigit s

--- Reads an octal number without a sign or prefix.
readOct :: ReadS Int
readOct s = readDigits 8 isOctDigit s

--- Reads a binary number without a sign or prefix.
readBin :: ReadS Int
readBin s = readDigits 2 isBinDigit s

readDigits :: Int -> (Char -> Bool) -> ReadS Int
readDigits base isValid s = [ (foldl append 0 digits, rest) | not (null digits) ]
  where (digits, rest) = span isValid (dropWhile isSpace s)
        append n digit = n * base + digitToInt digit
