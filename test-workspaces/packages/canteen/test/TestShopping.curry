module TestShopping where

import Test.Prop

import Recipe
import Shopping

oneLineForEachIngredient :: Int -> [(String, Int)] -> Prop
oneLineForEachIngredient guests items =
  length (shoppingList guests (Recipe 1 items)) -=- length items

largeAmountsAreInKilograms :: Prop
largeAmountsAreInKilograms = shoppingList 20 (Recipe 2 [("rice", 200)]) -=- ["2 kg of rice"]
