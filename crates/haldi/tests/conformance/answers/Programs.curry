-- Small whole programs in the functional logic style.
module Programs where

import Control.Monad
import Data.Char
import Data.List

type Parser a = String -> (a, String)

token :: Char -> Parser Char
token c (d : rest) | c =:= d = (c, rest)

number :: Parser Int
number (d : rest) | isDigit d = (digitToInt d, rest)

expr :: Parser Int
expr s = number s
expr s | number s =:= (a, r) & token '+' r =:= (_, t) & expr t =:= (b, u) = (a + b, u)
 where a, b, r, t, u free

evaluate :: String -> Int
evaluate s | expr s =:= (v, "") = v where v free

data Colour = Red | Green | Blue
 deriving (Eq, Show)

colour :: Colour
colour = Red ? Green ? Blue

colouring :: [Colour]
colouring | a /= b && b /= c && a /= c && c /= d && a == Red = [a, b, c, d]
 where a, b, c, d free

data RE = Lit Char | Alt RE RE | Seq RE RE | Star RE

sem :: RE -> String
sem (Lit c)   = [c]
sem (Alt a b) = sem a ? sem b
sem (Seq a b) = sem a ++ sem b
sem (Star a)  = [] ? sem (Seq a (Star a))

grep :: RE -> String -> (String, String)
grep r s | xs ++ sem r ++ ys == s = (xs, ys) where xs, ys free

data Ty = TInt | TFun Ty Ty

data Term = Var Int | Lam Term | App Term Term | Num

typeOf :: [Ty] -> Term -> Ty
typeOf _   Num       = TInt
typeOf env (Var n)   = env !! n
typeOf env (Lam b)   = TFun a (typeOf (a : env) b) where a free
typeOf env (App f x) | typeOf env f =:= TFun (typeOf env x) r = r where r free

dutch :: [Colour] -> [Colour]
dutch (xs ++ Blue : ys ++ Red : zs) = dutch (xs ++ Red : ys ++ Blue : zs)
dutch cs | not (Red `elem` dropWhile (/= Blue) cs) = cs

palindrome :: Data a => [a] -> Bool
palindrome (xs ++ reverse xs)     = True
palindrome (xs ++ _ : reverse xs) = True

subset :: [a] -> [a]
subset []       = []
subset (x : xs) = x : subset xs ? subset xs

change :: Int -> [Int]
change n | foldr (+) 0 cs == n = cs where cs = subset [1, 2, 2, 5]

primes :: [Int]
primes = sieve [2 ..] where sieve (p : ns) = p : sieve [n | n <- ns, n `mod` p > 0]

hamming :: [Int]
hamming = ns
 where ns = 1 : merge (map (* 2) ns) (merge (map (* 3) ns) (map (* 5) ns))
       merge a@(x : xs) b@(y : ys) | x < y     = x : merge xs b
                                   | x > y     = y : merge a ys
                                   | otherwise = x : merge xs ys

data Tree = Tip Int | Fork Tree Tree

repMin :: Tree -> Tree
repMin t = r
 where (m, r) = go t
       go (Tip n)    = (n, Tip m)
       go (Fork a b) = let { (x, c) = go a; (y, d) = go b } in (min x y, Fork c d)

report :: IO Int
report = do
  let rows = [(w, length w) | w <- words "a bc def"]
  forM_ rows $ \(w, n) -> when (odd n) $ putStrLn (map toUpper w)
  total <- foldM (\s (_, n) -> print s >> return (s + n)) 0 rows
  if total > 5 then putStrLn "long" else return ()
  case rows of
    (w, _) : _ -> do putStr w
                     putStrLn "!"
  return $! total

pythagoras :: [(Int, Int, Int)]
pythagoras = do
  c <- [1 .. 13]
  b <- [1 .. c]
  a <- [1 .. b]
  True <- return (a * a + b * b == c * c)
  return (a, b, c)

queue :: [Int]
queue | front =:= 1 : 2 : back & back =:= 3 : end & end =:= [] = front
 where front, back, end free
