--- Stop 3: functional patterns. A rule may match on what a function could have returned.
module Patterns where

-- >>> final "curry"
final :: Data a => [a] -> a
final (_ ++ [x]) = x

--- A variable may occur twice.
--
-- >>> doubled "coffee"
doubled :: Data a => [a] -> a
doubled (_ ++ [x, x] ++ _) = x

--- The first half of a word that says the same thing twice.
echo :: Data a => [a] -> [a]
echo (half ++ half) = half

main :: String
main = echo "couscous"
