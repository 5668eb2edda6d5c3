--- Building text by composing functions. These have the names of the Prelude's
--- but are this module's own, so a program hides one set or the other.
module Text.Show (ShowS, showString, showChar, showParen, shows) where

--- A function that puts some text before a string.
type ShowS = String -> String

--- Puts one string before another.
showString :: String -> ShowS
showString = Prelude.showString

--- Puts a character before a string.
showChar :: Char -> ShowS
showChar = Prelude.showChar

--- Surrounds some text with parentheses if the condition holds.
showParen :: Bool -> ShowS -> ShowS
showParen = Prelude.showParen

--- Puts a value before a string.
shows :: Show a => a -> ShowS
shows x = showString (show x)
