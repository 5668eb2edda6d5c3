-- What the goals use to make the order of evaluation visible.

import Control.Applicative
import Control.Monad
import Control.Search.AllValues
import Control.Search.SearchTree hiding (someValue)
import Control.Search.SetFunctions
import Control.Search.Unsafe
import Data.Char
import Data.Either
import Data.Function
import Data.Functor.Compose
import Data.Functor.Const
import Data.Functor.Identity
import Data.IORef
import Data.List
import Data.Maybe
import Data.Monoid
import Debug.Trace (assert, assertIO)
import Numeric
import System.Console.GetOpt
import System.IO
import System.IO.Unsafe
import Test.Prop
import Test.Prop.Types

-- Prints a label when the value is needed.
say :: String -> a -> a
say name x = unsafePerformIO (putStr (name ++ " ") >> return x)

-- Prints `a:` when a cell of the list `a` is needed, and `a0`, `a1` ... for its elements.
watch :: String -> [a] -> [a]
watch name = from (0 :: Int)
  where
    from n list = say (name ++ ":") $! case list of
      []     -> []
      x : xs -> say (name ++ show n) x : from (n + 1) xs

-- A list of numbers that is watched.
nums :: String -> [Int] -> [Int]
nums = watch

-- Watches a result, to see how much of it is there before the input is read.
out :: [a] -> [a]
out = watch "r"

-- These fix the type of a literal or a free variable.
int :: Int -> Int
int x = x

float :: Float -> Float
float x = x

bool :: Bool -> Bool
bool x = x

bools :: [Bool] -> [Bool]
bools x = x

option :: Maybe Bool -> Maybe Bool
option x = x

choice :: Either Bool Bool -> Either Bool Bool
choice x = x

order :: Ordering -> Ordering
order x = x

-- Two numbers that say when they are needed.
one, two :: Int
one = say "one" 1
two = say "two" 2

-- Instances with the fewest methods, which say when they are called.
data ByLeq = ByLeq Int
  deriving Show

instance Eq ByLeq where
  ByLeq x == ByLeq y = say (show x ++ "==" ++ show y) (x == y)

instance Ord ByLeq where
  ByLeq x <= ByLeq y = say (show x ++ "<=" ++ show y) (x <= y)

-- Values with the same number are equal, whatever their letter.
data Keyed = Keyed Int Char
  deriving Show

instance Eq Keyed where
  Keyed x _ == Keyed y _ = x == y

instance Ord Keyed where
  compare (Keyed x _) (Keyed y _) = compare x y

data Term = Lit Int | Term :+ Term | Term :* Term | Neg Term
  deriving Show

instance Num Term where
  x + y     = x :+ y
  x * y     = x :* y
  negate x  = Neg x
  abs x     = x
  signum x  = x
  fromInt n = Lit n

data Step = Step Int
  deriving Show

instance Enum Step where
  toEnum n          = Step n
  fromEnum (Step n) = n

tree :: SearchTree Int
tree = Or (Or (Or (Value 1) (Value 2)) (Or (Value 3) (Or (Value 4) (Value 5))))
          (Or (Value 6) (Or (Value 7) (Fail 0)))

options :: [OptDescr String]
options =
  [ Option "v?" ["verbose"] (NoArg "v") "say more\nthan usual"
  , Option "V" ["version", "ver"] (NoArg "V") "show the version"
  , Option "o" ["output"] (OptArg show "FILE") "write to FILE"
  , Option "n" [] (ReqArg ('n' :) "USER") ""
  , Option "" ["name"] (ReqArg ('N' :) "X") "a name"
  ]

-- The tests of a property, each with its arguments and labels.
verdicts :: Prop -> [(Result, [String])]
verdicts (Prop tests) = [ (result, arguments ++ labels) | Test result arguments labels <- tests ]
