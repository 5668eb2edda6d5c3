module Units (Weight (..)) where

--- Replaces the plain numbers of version 1.
data Weight = Grams Int | Kilograms Int
  deriving Show
