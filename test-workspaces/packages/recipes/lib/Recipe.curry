module Recipe where

--- Amounts are in grams.
data Recipe = Recipe { servings :: Int, ingredients :: [(String, Int)] }

--- The same dish for another number of people.
scale :: Int -> Recipe -> Recipe
scale people (Recipe before items) =
  Recipe people [(item, grams * people `div` before) | (item, grams) <- items]
