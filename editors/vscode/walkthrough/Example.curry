--- A copy to play with.
module Example where

import Test.Prop

data Nat = Z | S Nat
  deriving (Eq, Show)

--- Which numbers are at most one? Click Evaluate, or Debug.
--
-- >>> leq x (S Z) where x free
leq :: Nat -> Nat -> Bool
leq Z     _     = True
leq (S _) Z     = False
leq (S m) (S n) = leq m n

add :: Nat -> Nat -> Nat
add Z     n = n
add (S m) n = S (add m n)

--- All the ways to make two.
main :: (Nat, Nat)
main | add x y =:= S (S Z) = (x, y)
  where x, y free

addingNeverShrinks :: Nat -> Nat -> Prop
addingNeverShrinks m n = always (leq m (add m n))
