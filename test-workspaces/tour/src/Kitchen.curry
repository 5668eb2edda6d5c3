--- Stop 5: records, classes and IO, with a search inside.
module Kitchen where

import Control.Search.AllValues (getAllValues)

data Spice = Turmeric | Cumin | Ginger | Chilli
  deriving (Eq, Show, Enum, Bounded)

data Dish = Dish { name :: String, spices :: [Spice] }

class Hot a where
  heat :: a -> Int

  isMild :: a -> Bool
  isMild x = heat x <= 2

instance Hot Spice where
  heat Turmeric = 0
  heat Cumin    = 1
  heat Ginger   = 2
  heat Chilli   = 5

instance Hot a => Hot [a] where
  heat = foldr (+) 0 . map heat

instance Hot Dish where
  heat = heat . spices

--- Any selection from a list.
someOf :: [a] -> [a]
someOf []       = []
someOf (x : xs) = (x : rest) ? rest
  where rest = someOf xs

--- A dal needs turmeric. Apart from that, anything mild will do.
mildDal :: Dish
mildDal | Turmeric `elem` spices dal && isMild dal = dal
  where dal = Dish { name = "dal", spices = someOf [minBound .. maxBound] }

describe :: Dish -> String
describe dish = name dish ++ " with " ++ unwords (map show (spices dish))

main :: IO ()
main = do
  menu <- getAllValues mildDal
  putStrLn "On the menu today:"
  mapM_ (putStrLn . ("  " ++) . describe) menu
