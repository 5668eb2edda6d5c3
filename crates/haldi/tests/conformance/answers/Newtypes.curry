-- A newtype adds no laziness.
module Newtypes where

newtype Age = Age Int
 deriving (Eq, Ord, Show, Read)

newtype Box a = Box { unbox :: a }
 deriving (Eq, Show)

newtype State s a = State { runState :: s -> (a, s) }

instance Functor (State s) where
  fmap f (State m) = State (\s -> let (x, t) = m s in (f x, t))

instance Applicative (State s) where
  pure x = State (\s -> (x, s))
  m <*> n = m >>= \f -> fmap f n

instance Monad (State s) where
  State m >>= f = State (\s -> let (x, t) = m s in runState (f x) t)

next :: State Int Int
next = State (\n -> (n, n + 1))

ignore :: Age -> Int
ignore (Age _) = 1

second :: Age -> Int -> Int
second (Age n) k = if k > 0 then k else n

isZero :: Age -> Bool
isZero (Age 0) = True
isZero (Age n) | n > 0 = False

years :: Age -> Int
years (Age n) = n

flag :: Box Bool -> Int
flag (Box True)  = 1
flag (Box False) = 0

wrap :: a -> Box a
wrap = Box

ages :: [Int] -> [Age]
ages = map Age

forced :: Int
forced = Age failed `seq` 1

inCase :: Int
inCase = case failed of Age _ -> 2

updated :: Int
updated = unbox ((failed :: Box Int) { unbox = 3 })

replaced :: (Int, Int)
replaced = runState (next { runState = \s -> (s, s) }) 4

states :: [(Int, Int)]
states = map (\m -> runState m 0) (map State [\s -> (1, s)])

knot :: [Int]
knot = take 3 xs where Box xs = Box (1 : xs)

solveBox :: Bool
solveBox | Box x =:= Box True = x where x free

viaPattern :: [Age] -> Int
viaPattern (_ ++ [Age n]) = n

readAge :: String -> Int
readAge = years . read

narrowed :: Int
narrowed = flag b where b free
