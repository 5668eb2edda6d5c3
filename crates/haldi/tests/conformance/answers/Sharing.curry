-- What lambdas, sections, local functions and comprehensions share.
module Sharing where

coin :: Int
coin = 0 ? 1

captured :: [Int]
captured = map add [10, 20] where { c = coin; add x = x + c }

throughOthers :: Int -> [Int]
throughOthers n = [f 1, g 1]
 where c = coin + n
       f x = if x == 0 then c else g (x - 1)
       g x = if x == 0 then c * 10 else f (x - 1)

cyclic :: [Int]
cyclic = take 5 xs where { xs = coin : step ys; ys = 2 : xs; step = map (+ head xs) }

someOp :: Int -> Int -> Int
someOp = (+) ? (*)

overApplied :: Int -> Int -> Int
overApplied x = if x > 0 then (+ coin) else \y -> y + coin

guardedConstant :: Int -> Int
guardedConstant n = k + k
 where k | n > 0     = coin
         | otherwise = m
          where m = 5 ? 6

shadow :: Int -> Int
shadow x = let f y = x + y in let x = 100 in (\x -> f x) x

aliases :: ([Int], Int, [Int])
aliases = (whole, x, rest) where whole@(x : rest@(_ : _)) = [coin, 2]

data R = R { p :: Int, q :: Int } | S { p :: Int }

fields :: R -> [Int]
fields (R a b) = [a, b]
fields (S a)   = [a]
