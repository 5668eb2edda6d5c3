--- Stop 1: narrowing. A function called with an unknown guesses as little of it as it must.
module Peano where

data Nat = Z | S Nat
  deriving (Eq, Show)

--- Is the first number at most the second? Ask which numbers are at most one:
--
-- >>> leq x (S Z) where x free
leq :: Nat -> Nat -> Bool
leq Z     _     = True
leq (S _) Z     = False
leq (S m) (S n) = leq m n

add :: Nat -> Nat -> Nat
add Z     n = n
add (S m) n = S (add m n)

--- Subtraction is addition, run backwards.
--
-- >>> minus three (S Z)
minus :: Nat -> Nat -> Nat
minus total part | add part rest =:= total = rest
  where rest free

three :: Nat
three = S (S (S Z))

--- All the ways to make three.
main :: (Nat, Nat)
main | add x y =:= three = (x, y)
  where x, y free
