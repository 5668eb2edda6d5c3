-- Try `zip ones twos`, `even ones`, and `odd (zip ones x) where x free` with `--first 3`.
import Prelude hiding (even, odd, zip)

ones, twos :: [Int]
ones = 1 : ones
twos = 2 : twos

-- This list never repeats, so no circle closes on it.
nat :: Int -> [Int]
nat n = n : nat (n + 1)

{-# ASSUME zip _ _ = _ #-}
zip :: [a] -> [a] -> [a]
zip [] ys = ys
zip (x : xs) (y : ys) = x : y : zip xs ys

{-# ASSUME odd _ = _ #-}
odd, even :: [a] -> [a]
odd [] = []
odd (x : xs) = x : even xs
even [] = []
even (_ : xs) = odd xs
