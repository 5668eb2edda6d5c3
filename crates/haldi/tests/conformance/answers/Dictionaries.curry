-- Overloading in local functions, recursion, superclasses and instances with contexts.
module Dictionaries where

class Shape a where
  area :: a -> Int
  name :: a -> String
  name _ = "shape"
  describe :: Show b => a -> b -> String
  describe s x = name s ++ show (area s) ++ show x
  sample :: a

class (Shape a, Eq a) => Solid a where
  volume :: a -> Int
  volume s = area s * 2

data Square = Square Int
 deriving (Eq, Show)

instance Shape Square where
  area (Square n) = n * n
  sample = Square 1 ? Square 2

instance Solid Square

instance Shape a => Shape [a] where
  area = foldr ((+) . area) 0
  name xs = concatMap name xs
  describe xs x = show x ++ concatMap (\s -> describe s (x, x)) xs
  sample = [sample, sample]

instance Solid a => Solid [a] where
  volume = foldr (+) 0 . map volume

instance Shape Bool where
  sample = True

viaSuper :: Solid a => a -> a -> (Bool, Int, Int)
viaSuper x y = (x == y, area [x, y], volume [[x]])

twice :: Shape a => (a, a)
twice = (sample, sample)

local :: Show a => a -> (String, String)
local x = (tag (1 :: Int), tag "s")
 where tag y = show x ++ show y

mutual :: (Num a, Eq a) => a -> Bool
mutual n = ev n
 where ev k = k == 0 || od (k - 1)
       od k = k /= 0 && ev (k - 1)

isEven n = n == 0 || isOdd (n - 1)
isOdd n = n /= 0 && isEven (n - 1)

data Nested a = Flat a | Nest (Nested [a])

depth :: Show a => Nested a -> String
depth (Flat x) = show x
depth (Nest n) = depth n

data V = V Int Int
 deriving (Eq, Show)

instance Num V where
  V a b + V c d = V (a + c) (b + d)
  V a b * V c d = V (a * c) (b * d)
  negate (V a b) = V (negate a) (negate b)
  abs v = v
  signum v = v
  fromInt n = V n n

instance Fractional V where
  fromFloat f = V (round f) 0
  recip v = v

poly :: Num a => a -> a
poly x = 2 * x + (-3)

overloaded :: Num a => a
overloaded = 1 ? 2

data Parser a = Parser (String -> [(a, String)])

parse :: Parser a -> String -> [(a, String)]
parse (Parser p) = p

instance Functor Parser where
  fmap f p = Parser (\s -> [(f x, r) | (x, r) <- parse p s])

instance Applicative Parser where
  pure x = Parser (\s -> [(x, s)])
  p <*> q = p >>= \f -> fmap f q

instance Monad Parser where
  p >>= f = Parser (\s -> concat [parse (f x) r | (x, r) <- parse p s])

instance MonadFail Parser where
  fail _ = Parser (const [])

item :: Parser Char
item = Parser (\s -> case s of { [] -> []; c : cs -> [(c, cs)] })

afterA :: Parser String
afterA = do 'a' <- item
            c <- item
            let twiceOf x = [x, x]
            return (twiceOf c)

pairs :: Monad m => m a -> m (a, a)
pairs m = do { x <- m; y <- m; return (x, y) }
