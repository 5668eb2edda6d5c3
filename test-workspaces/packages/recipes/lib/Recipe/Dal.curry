module Recipe.Dal (dal) where

import Recipe

dal :: Recipe
dal = Recipe { servings = 4, ingredients = [("lentils", 300), ("turmeric", 5)] }
