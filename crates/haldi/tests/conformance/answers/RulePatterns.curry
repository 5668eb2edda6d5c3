-- Functional patterns and repeated variables, mixed with the other patterns.
module RulePatterns where

data P = P { first :: Int, others :: [Int] }

eq :: Data a => a -> a -> a
eq x x = x

three :: Int -> (Int, Int) -> Bool
three x (x, x) = True

member :: Data a => a -> [a] -> Bool
member x (_ ++ x : _) = True

common :: Data a => [a] -> [a] -> a
common (_ ++ x : _) (_ ++ x : _) = x

nested :: Maybe [Int] -> Int
nested (Just (_ ++ [x, _])) = x

named :: [Int] -> ([Int], [Int])
named whole@(front@(_ : _) ++ [_]) = (whole, front)

inRecord :: P -> Int
inRecord P { others = _ ++ [x] } = x

local :: String -> String
local s = strip s where strip ("<" ++ inner ++ ">") = inner

withWhere :: [Int] -> Int
withWhere (xs ++ [_]) | n > 1 = n where n = length xs

negative :: [Int] -> [Int]
negative (_ ++ (-1) : rest) = rest

floats :: [Float] -> [Float]
floats (_ ++ 1 : rest) = rest

overlap :: [Int] -> Int
overlap []         = 0
overlap (_ ++ [x]) = x
overlap [_]        = 9

perm :: Data a => [a] -> [a]
perm []             = []
perm (xs ++ x : ys) = x : perm (xs ++ ys)

choice :: Int -> Bool
choice (1 ? 2) = True

asRepeat :: [Int] -> [Int] -> Int
asRepeat xs xs@(y : _) = y

keyword :: String -> Int
keyword s = case s of
  "if"    -> 1
  'i' : _ -> 2
  ""      -> 3
  _       -> 4

half :: Float -> Int
half 1      = 1
half (-0.5) = 2

lazies :: (Int, (Int, [Int])) -> Int
lazies ~(a, ~(b, c : _)) = if a > 0 then a else b + c

successor :: Int -> Int
successor (n + 1) = n

(<+>) :: (a -> b) -> (b -> c) -> a -> c
(f <+> g) x = g (f x)
