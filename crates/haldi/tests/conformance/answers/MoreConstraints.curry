-- Unification, residuation and strictness, used together.
module MoreConstraints where

data N = Z | S N

data Tree = Leaf | Fork Tree Int Tree

digit :: Int -> Bool
digit 0 = True
digit 1 = True
digit 2 = True

coin :: Int
coin = 0 ? 1

size :: Tree -> Int
size Leaf         = 0
size (Fork l _ r) = size l + 1 + size r

rigidSum :: [Int] -> Int
rigidSum xs = case xs of { [] -> 0; y : ys -> y + rigidSum ys }

produce :: Int -> [Int] -> Bool
produce n xs = if n == 0 then xs =:= [] else xs =:= n : ys & produce (n - 1) ys
 where ys free

data Msg = Deposit Int | Balance Int

account :: Int -> [Msg] -> Bool
account n msgs = case msgs of
  []               -> True
  Deposit a : rest -> account (n + a) rest
  Balance b : rest -> b =:= n & account n rest

dup :: a -> (a, a)
dup x = (x, x)

ones :: [Int]
ones = 1 : ones
