module Shopping (shoppingList) where

import Recipe
import Units

--- What to buy for this many guests.
shoppingList :: Int -> Recipe -> [String]
shoppingList guests recipe =
  [showGrams grams ++ " of " ++ item | (item, grams) <- ingredients (scale guests recipe)]
