-- An equation that has to hold is solved, so it binds free variables.
module SolvedEquations where

data T = A | B | C
 deriving Eq

one :: Int -> Int
one x | x == 1 = x

lastOf :: (Data a, Eq a) => [a] -> a
lastOf xs | _ ++ [x] == xs = x where x free

same :: T -> T -> Bool
same x y | x == y = True

sameData :: Data a => a -> a -> ()
sameData x y | x === y = ()

both :: Int -> Int -> Int
both x y | x == 1 && y == x + 1 = y

notDifferent :: Int -> Int
notDifferent x | not (x /= 3 || False) = x

lastGuard :: Bool -> Int -> Int
lastGuard b x | b      = 0
              | x == 2 = 1

firstGuard :: Int -> Int
firstGuard x | x == 2    = 1
             | otherwise = 0

orFailed :: Int -> Int
orFailed x = if x == 4 then x else failed

either2 :: T -> Int
either2 t | t == A || t == C = 1

onFlag :: Bool -> Int
onFlag b | b = 1
