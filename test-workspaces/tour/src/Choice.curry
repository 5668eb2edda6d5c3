--- Stop 2: non-determinism. An expression may have several values, or none.
module Choice where

coin :: Int
coin = 0 ? 1

--- An argument is chosen once, however often it is used, so this is never 1:
--
-- >>> double coin
double :: Int -> Int
double x = x + x

--- Puts an element anywhere in a list. Where both rules match, both apply.
insert :: a -> [a] -> [a]
insert x ys       = x : ys
insert x (y : ys) = y : insert x ys

-- >>> permutation "tea"
permutation :: [a] -> [a]
permutation = foldr insert []

ascending :: Ord a => [a] -> Bool
ascending xs = and (zipWith (<=) xs (drop 1 xs))

--- To sort, pick the permutation that is in order.
sort :: Ord a => [a] -> [a]
sort xs | ascending ys = ys
  where ys = permutation xs

main :: String
main = sort "cumin"
