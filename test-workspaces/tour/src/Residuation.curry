--- Stop 4: residuation. Arithmetic does not guess: it waits until its unknowns are bound.
module Residuation where

--- Alone, this has to wait for ever:
--
-- >>> serves guests 12 where guests free
serves :: Int -> Int -> Bool
serves guests samosas = 3 * guests =:= samosas

--- A table has two to six guests.
table :: Int -> Bool
table guests = guests =:= anyOf [2 .. 6]

--- `&` runs both sides together, so `table` wakes `serves` up.
main :: Int
main | serves guests 12 & table guests = guests
  where guests free
