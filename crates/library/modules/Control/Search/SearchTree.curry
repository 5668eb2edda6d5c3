--- The values of an expression as a tree of choices, and strategies that
--- traverse such a tree.
module Control.Search.SearchTree
  ( SearchTree (..), someSearchTree, getSearchTree
  , isDefined, showSearchTree, searchTreeSize, limitSearchTree
  , Strategy, dfsStrategy, bfsStrategy, idsStrategy, idsStrategyWith
  , diagStrategy
  , allValuesWith, allValuesDFS, allValuesBFS, allValuesIDS, allValuesIDSwith
  , allValuesDiag, getAllValuesWith, printAllValuesWith, printValuesWith
  , someValue, someValueWith
  , ValueSequence, emptyVS, addVS, failVS, (|++|), vsToList
  ) where

import Control.Search.Unsafe (allValues)
import Data.List (diagonal)
import System.IO (hFlush, stdout)

--- A value, a failure, or a choice between two trees. The number of a failure
--- is -1 where `limitSearchTree` has cut the tree.
data SearchTree a = Value a | Fail Int | Or (SearchTree a) (SearchTree a)

--- A tree of all values of an expression, in depth-first order. It is built
--- from `allValues`, so there must be finitely many.
someSearchTree :: a -> SearchTree a
someSearchTree x = case allValues x of
  []     -> Fail 0
  values -> foldr1 Or (map Value values)

--- `someSearchTree` as an action.
getSearchTree :: a -> IO (SearchTree a)
getSearchTree x = return (someSearchTree x)

--- Whether an expression has a value.
isDefined :: a -> Bool
isDefined x = not (null (allValues x))

--- Draws a tree on several lines, with `?` for a choice and `!` for a failure.
showSearchTree :: Show a => SearchTree a -> String
showSearchTree tree = draw "" tree ""
  where
    draw _      (Value x)       = shows x . showChar '\n'
    draw _      (Fail _)        = showString "!\n"
    draw margin (Or left right) =
      showString "?\n" . branch margin "├─ " "│  " left
                       . branch margin "└─ " "   " right

    branch margin twig below subtree =
      showString margin . showString twig . draw (margin ++ below) subtree

--- How many values, failures and choices a tree has.
searchTreeSize :: SearchTree a -> (Int, Int, Int)
searchTreeSize (Value _)       = (1, 0, 0)
searchTreeSize (Fail _)        = (0, 1, 0)
searchTreeSize (Or left right) = (v + v', f + f', c + c' + 1)
  where (v,  f,  c)  = searchTreeSize left
        (v', f', c') = searchTreeSize right

--- Replaces every choice below a depth by a failure. The root is at depth 0.
limitSearchTree :: Int -> SearchTree a -> SearchTree a
limitSearchTree _     (Value x) = Value x
limitSearchTree _     (Fail n)  = Fail n
limitSearchTree depth (Or left right)
  | depth < 0 = Fail (-1)
  | otherwise =
      Or (limitSearchTree (depth - 1) left) (limitSearchTree (depth - 1) right)

-- Strategies ------------------------------------------------------------------

--- An order in which to list the values of a tree.
type Strategy a = SearchTree a -> ValueSequence a

--- Depth first, from left to right. It never leaves an infinite branch.
dfsStrategy :: Strategy a
dfsStrategy tree = ValueSequence (collect tree [])
  where collect (Value x)       rest = x : rest
        collect (Fail _)        rest = rest
        collect (Or left right) rest = collect left (collect right rest)

--- Level by level. It finds every value, but keeps a whole level in memory.
bfsStrategy :: Strategy a
bfsStrategy tree = valuesAmong (concat (levels [tree]))

--- Along the diagonals of the levels, which reaches deep values sooner than
--- `bfsStrategy` does.
diagStrategy :: Strategy a
diagStrategy tree = valuesAmong (diagonal (levels [tree]))

levels :: [SearchTree a] -> [[SearchTree a]]
levels []            = []
levels level@(_ : _) =
  level : levels [ child | Or left right <- level, child <- [left, right] ]

valuesAmong :: [SearchTree a] -> ValueSequence a
valuesAmong nodes = ValueSequence [ x | Value x <- nodes ]

--- Iterative deepening: depth first down to depth 100, and then again and
--- again to twice the depth.
idsStrategy :: Strategy a
idsStrategy tree = idsStrategyWith 100 (* 2) tree

--- Iterative deepening, given the first depth and how to get the next from it.
idsStrategyWith :: Int -> (Int -> Int) -> Strategy a
idsStrategyWith firstBound deepen tree = ValueSequence (pass (-1) firstBound)
  where
    pass seen bound = walk False [(0, tree)]
      where
        walk wasCut [] = if wasCut then pass bound (deepen bound) else []
        walk wasCut ((depth, node) : rest) = case node of
          Value x | depth > seen -> x : walk wasCut rest
          Or left right
            | depth >= bound -> walk True rest
            | otherwise -> walk wasCut ((depth + 1, left) : (depth + 1, right) : rest)
          _ -> walk wasCut rest

--- The values of a tree in the order of a strategy.
allValuesWith :: Strategy a -> SearchTree a -> [a]
allValuesWith strategy tree = vsToList (strategy tree)

--- The values of a tree in the order of `dfsStrategy`.
allValuesDFS :: SearchTree a -> [a]
allValuesDFS = allValuesWith dfsStrategy

--- The values of a tree in the order of `bfsStrategy`.
allValuesBFS :: SearchTree a -> [a]
allValuesBFS = allValuesWith bfsStrategy

--- The values of a tree in the order of `idsStrategy`.
allValuesIDS :: SearchTree a -> [a]
allValuesIDS = allValuesWith idsStrategy

--- The values of a tree in the order of `idsStrategyWith`.
allValuesIDSwith :: Int -> (Int -> Int) -> SearchTree a -> [a]
allValuesIDSwith firstBound deepen =
  allValuesWith (idsStrategyWith firstBound deepen)

--- The values of a tree in the order of `diagStrategy`.
allValuesDiag :: SearchTree a -> [a]
allValuesDiag = allValuesWith diagStrategy

--- The values of an expression in the order of a strategy.
getAllValuesWith :: Strategy a -> a -> IO [a]
getAllValuesWith strategy x = allValuesWith strategy <$> getSearchTree x

--- Prints the values of an expression, one a line.
printAllValuesWith :: Show a => Strategy a -> a -> IO ()
printAllValuesWith strategy x = getAllValuesWith strategy x >>= mapM_ print

--- Prints the values of an expression, and waits for a line of input after
--- each.
printValuesWith :: Show a => Strategy a -> a -> IO ()
printValuesWith strategy x = getAllValuesWith strategy x >>= mapM_ offer
  where offer value = putStr (show value) >> hFlush stdout >> getLine

--- The first value of an expression by `bfsStrategy`. It fails if there is
--- none.
someValue :: a -> a
someValue x = someValueWith bfsStrategy x

--- The first value of an expression by a strategy. It fails if there is none.
someValueWith :: Strategy a -> a -> a
someValueWith strategy x = head (allValuesWith strategy (someSearchTree x))

-- Sequences of values ---------------------------------------------------------

--- What a strategy produces.
data ValueSequence a = ValueSequence [a]

--- The sequence without a value.
emptyVS :: ValueSequence a
emptyVS = ValueSequence []

--- Puts a value before a sequence.
addVS :: a -> ValueSequence a -> ValueSequence a
addVS x rest = ValueSequence (x : vsToList rest)

--- The sequence for a failure, which has no value.
failVS :: Int -> ValueSequence a
failVS _ = emptyVS

--- One sequence followed by another.
(|++|) :: ValueSequence a -> ValueSequence a -> ValueSequence a
front |++| back = ValueSequence (vsToList front ++ vsToList back)

--- The values of a sequence.
vsToList :: ValueSequence a -> [a]
vsToList (ValueSequence xs) = xs
