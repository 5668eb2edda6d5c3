-- Each paragraph is a module for the fuzzer to mutate. Only its syntax is valid.

(f . g) x = f (g x)

((f x) y) z = 1

x : xs +++ y `M.c` z = 1

-1 + -2.0 = 3

(+) x@(C {a = -1, M.b = ~y}) (:) ((:) a b) ((,) a b) = 1

f = a where (x, y) = 1; x : xs = 2; C a b = 3; (+) = 4; a, (+) free; infixl 3 +, `f`

f = a where { (f x) y = 1; (:) a b = 2; M.C a = 3; x@y = 2; C {} = 1; f, g external }

f = (- - x, (- 1 +), (`f` - 1), (a + b `M.g`), (:), (: a), (M.+), (a :: T, b), (,,))

f = r { a = 1 } { (+) = do x } (g) { M.b = \x -> 1 }

f = [ x | x <- [1, 2 ..], let y = 1, let z = 2 in z, C a : b <- [a .. b] ]

f = do { a; let { x = 1 }; x <- b; let y = 2 in c } >> d

f = case x of a | b -> c where d = 1
              e -> f :: T
  where g = 1

f = do
  a
  if a
    then b
    else c
  let x = 1
      y = 2
   in z
  where
  g = 1

f x
  | a = case b of
    c | d -> e
  | g = let in h
  where

data T a _ = A | B a [b] | a :+ b | (a, b) `C` T a | (:*) a b | [a] + _ | R { a, (+) :: T -> T, c :: () } deriving (Eq, M.Ord)

newtype N a = N { x :: a } deriving Eq

newtype N a = (+) (a -> b)

class (Eq a, Show [b]) => C a b | a -> b, -> a where
  f, (+) :: Eq c => (->) a ((,) b []) -> c
  f = 1
  a + b = 2

instance () => M.C (T a) [b] where { f = 1; (f . g) x = 2 }

external data T a

default (Int, [a])

infixr 5 +, `f`

module M (a, M.b, (+), (M.+), T(..), T(A, (+)), T(), module M.N) where

f = if a then do b else let x = 1 in \y ~z -> fcase x of { 1 -> 2; _ -> 3 }

f = "a\n\SOH\^A\1234\x1F\o7\&\  \b" 'a' '\'' ''' 0x1F 0b1 0o7 1e3 1.5e-3 1.e 0xg

f = (let x = 1 in x, do a, case a of b -> c) where g = [do a | let b = 1]

f :: (Eq a) => a -> (a, [b]) -> ()

import qualified Data.List as L hiding ( map, T(..) )
import           Data.Char ( isAlpha )

module M where { import A; a = 1
; b = 2 }

zip []     _      = []      -- one
zip (_:_)  []     = []      -- two
                            -- more
zip (x:xs) (y:ys) | x == y    = [ (x,   y)
                                , (100, z) ]
                  | otherwise = f x
                             ++ g y
