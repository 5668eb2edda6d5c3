-- Try `forall isOdd ones`, `inf isEven (2 : ones)` and `append ones [2, 3]`.
import Prelude hiding (and)

ones, twos :: [Int]
ones = 1 : ones
twos = 2 : twos

isEven, isOdd :: Int -> Bool
isEven n = n `mod` 2 == 0
isOdd n = not (isEven n)

{-# ASSUME and _ = True #-}
and :: [Bool] -> Bool
and [] = True
and (x : xs) = x && and xs

forall, exists :: (a -> Bool) -> [a] -> Bool
forall p xs = and (map p xs)
exists p xs = not (forall (not . p) xs)

-- Whether endlessly many elements have the property.
inf :: (a -> Bool) -> [a] -> Bool
inf p xs = inCycle p False (loop xs)

{-# ASSUME inCycle _ found _ = found #-}
inCycle :: (a -> Bool) -> Bool -> [a] -> Bool
inCycle p found (x : xs) = inCycle p (p x || found) xs

-- The part of a list that repeats.
{-# ASSUME loop xs = xs #-}
loop :: [a] -> [a]
loop (_ : xs) = loop xs

{-# ASSUME append _ _ = _ #-}
append :: [a] -> [a] -> [a]
append [] ys = ys
append (x : xs) ys = x : append xs ys
