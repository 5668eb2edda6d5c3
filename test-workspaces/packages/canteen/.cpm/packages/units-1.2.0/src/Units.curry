module Units (showGrams) where

--- In kilograms, if that is a whole number.
showGrams :: Int -> String
showGrams grams
  | grams `mod` 1000 == 0 = show (grams `div` 1000) ++ " kg"
  | otherwise             = show grams ++ " g"
