{-# LANGUAGE FunctionalDependencies, FlexibleInstances, FlexibleContexts #-}
{-# OPTIONS_FRONTEND --case-mode=free #-}
-- Classes of several parameters, and other rarely used syntax.
module Extensions where

import qualified Data.List as L
import Data.Maybe hiding ( fromJust )

class Container f e | f -> e where
  empty  :: f
  insert :: e -> f -> f
  toList :: f -> [e]

instance Container [a] a where
  empty  = []
  insert = (:)
  toList = id

data Bits = Bits Int

instance Container Bits Bool where
  empty             = Bits 1
  insert b (Bits n) = Bits (2 * n + fromEnum b)
  toList (Bits n)   = if n == 1 then [] else odd n : toList (Bits (n `div` 2))

class Convert a b where
  convert :: a -> b

instance Convert Int [Char] where
  convert = show

instance Convert Bool Int where
  convert = fromEnum

instance Convert a b => Convert (Maybe a) (Maybe b) where
  convert = fmap convert

class (Show b, Convert a b) => Pretty a b where
  pretty :: a -> b -> String
  pretty x like = show (convert x `asTypeOf` like)

instance Pretty Bool Int

class Nullary where
  answer :: Int

instance Nullary where
  answer = 42

fill :: Container f e => [e] -> f
fill = foldr insert empty

shownAll :: Show [a] => [a] -> String
shownAll xs = show xs

containers :: ([Bool], String)
containers = (toList (fill [True, False] :: Bits), toList (fill "ab" :: String))

conversions :: (String, Maybe Int, String, Int, String)
conversions =
  (convert (3 :: Int), convert (Just True), pretty True (0 :: Int), answer, shownAll [()])

data lower = zero | Next lower

Count :: lower -> Int
Count zero     = 0
Count (Next N) = 1 + Count N

operators :: (Int, Int, [Int])
operators = (10 <-> 3 <-> 2, 2 `times` 3 + 1, map (`times` 2) (L.sort [2, 1]))
 where infixr 6 <->
       a <-> b = a - b
       infixl 5 `times`
       times = (*)

apart :: Int -> Int
apart 0 = 1
between :: Int
between = 7
apart n | n >= 0 = between

polyLocal :: (Int, Float, String)
polyLocal = (double 2, double 1.5, twice tail "abc")
 where double :: Num a => a -> a
       double x = x + x
       twice f x = f (f x)

signedConstant :: Num a => a -> [a]
signedConstant n = [k, k] where k = n + (1 ? 2)

literals :: (Int, Int, Int, Float, Char, String)
literals = (0xFF, 0o17, 0b101, 12e-1, '\x41', "a\
  \b\tc")

ranges :: (String, [Int], [Int])
ranges = (['a', 'c' .. 'g'], take 3 [5, 3 ..], [3 .. 1])

fallThrough :: [Int] -> String
fallThrough xs = case xs of
  y : ys | big    -> case ys of { z : _ | z > y -> "rising"; _ | null ys -> "alone" }
         | y == 5 -> "five"
   where big = y > 9
  ~(y : _) | null xs -> "empty"
           | y < 0   -> "negative"
  _ -> "other"
