module Main where

import Canteen.Config (packageVersion)
import Recipe.Dal (dal)

import Shopping

main :: IO ()
main = do
  putStrLn ("canteen " ++ packageVersion)
  mapM_ putStrLn (shoppingList 40 dal)
