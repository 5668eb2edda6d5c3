-- The order of answers where rules overlap, and what stays unbound.
module MoreNarrowing where

data N = Z | S N
 deriving (Eq, Ord, Show)

data T = A | B | C
 deriving (Eq, Ord, Show)

add :: N -> N -> N
add Z     y = y
add (S x) y = S (add x y)

por :: Bool -> Bool -> Bool
por True  _     = True
por _     True  = True
por False False = False

berry :: T -> T -> T -> Int
berry A B _ = 1
berry B _ A = 2
berry _ A B = 3

mixed :: T -> T -> Int
mixed x B = if x == A then 1 else 0
mixed B _ = 2
mixed _ _ = 3
mixed A C = 4
mixed B A = 5

secondFirst :: T -> T -> Int
secondFirst _ C = 1
secondFirst A B = 2
secondFirst B B = 3
secondFirst A A = 4

deep :: [Maybe T] -> Int
deep (Just B : _)     = 1
deep [_, Nothing]     = 2
deep (Nothing : _)    = 3
deep []               = 4
deep [Just A]         = 5

lits :: Int -> Char -> Int
lits 2 _   = 1
lits _ 'a' = 2
lits 1 'b' = 3
lits 2 'c' = 4

words2 :: String -> Int
words2 "ab"      = 1
words2 ('a' : _) = 2
words2 ""        = 3
words2 "b"       = 4

insert :: a -> [a] -> [a]
insert x ys       = x : ys
insert x (y : ys) = y : insert x ys

nested :: T -> T -> Int
nested x y = fcase x of
  B -> fcase y of { C -> 1; A -> 2 }
  A -> case y of { A -> 3; _ -> 4 }

tuple :: (T, T) -> Int
tuple p = fcase p of { (_, A) -> 1; (B, _) -> 2; (C, A) -> 3 }

rigidPair :: (T, T) -> Int
rigidPair p = case p of { (_, A) -> 1; (B, _) -> 2; _ -> 3 }

rigidInt :: Int -> Int
rigidInt n = case n of { 1 -> 1; _ -> 2 }

failing :: T -> Int
failing A = failed
failing B = 1
failing C = 2
