-- Encapsulated search, nested and with outside choices and variables.
module MoreSearch
  ( module MoreSearch, module Control.Search.AllValues
  , module Control.Search.SetFunctions, module Control.Search.Unsafe ) where

import Control.Search.AllValues
import Control.Search.SetFunctions
import Control.Search.Unsafe ( allValues, oneValue, someValue, isFail )

coin :: Int
coin = 0 ? 1

upTo :: Int -> Int
upTo n | n >= 0 = n ? upTo (n - 1)

inner :: Int -> [Int]
inner n = sortValues (set1 upTo n)

nested :: Int -> [Int]
nested n = inner (upTo n)

from :: Int -> Int
from n = n ? from (n + 1)

perm :: [a] -> [a]
perm []       = []
perm (x : xs) = ins (perm xs)
 where ins ys       = x : ys
       ins (y : ys) = y : ins ys

unsafe :: [Int] -> Bool
unsafe (_ ++ [x] ++ y ++ [z] ++ _) | abs (x - z) == length y + 1 = True

queens :: Int -> [Int]
queens n | isEmpty (set1 unsafe p) = p where p = perm [1 .. n]

splits :: [Int] -> ([Int], [Int])
splits (xs ++ ys) = (xs, ys)

fresh :: (Bool, Bool)
fresh = (x, not y) where x, y free

retry :: IO Int
retry = catch (return $! error "bad") (\e -> putStrLn "caught" >> return 1)
