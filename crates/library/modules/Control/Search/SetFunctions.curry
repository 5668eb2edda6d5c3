--- Set functions, after Antoy and Hanus, "Set Functions for Functional Logic
--- Programming" (PPDP 2009).
---
--- `set1 f x` is the set of all values of `f x`. It encapsulates the choices
--- that `f` makes, never those in `x`: each value of `x` gives a set of its
--- own. To that end the arguments are evaluated completely first, and a free
--- variable in one is waited for.
module Control.Search.SetFunctions
  ( set0, set1, set2, set3, set4, set5, set6, set7
  , Values, isEmpty, notEmpty, valueOf
  , chooseValue, choose, selectValue, select, getSomeValue, getSome
  , mapValues, foldValues, filterValues
  , minValue, minValueBy, maxValue, maxValueBy
  , values2list, printValues, sortValues, sortValuesBy
  ) where

import Control.Search.Unsafe (allValues, oneValue)
import Data.List
import Data.Maybe (isNothing, listToMaybe)

--- A multiset of values.
data Values a = Values (Maybe a) [a]
-- The first value has a search of its own, which also ends on an infinite set.

fromList :: [a] -> Values a
fromList xs = Values (listToMaybe xs) xs

toList :: Values a -> [a]
toList (Values _ xs) = xs

--- The set of the values of a constant.
set0 :: b -> Values b
set0 f = Values (oneValue f) (allValues f)

--- The set function of a function of one argument.
set1 :: (a1 -> b) -> a1 -> Values b
set1 f x1 = groundNormalForm x1 `seq` set0 (f x1)

--- The set function of a function of two arguments.
set2 :: (a1 -> a2 -> b) -> a1 -> a2 -> Values b
set2 f x1 x2 = groundNormalForm x1 `seq` set1 (f x1) x2

--- The set function of a function of three arguments.
set3 :: (a1 -> a2 -> a3 -> b) -> a1 -> a2 -> a3 -> Values b
set3 f x1 x2 x3 = groundNormalForm x1 `seq` set2 (f x1) x2 x3

--- The set function of a function of four arguments.
set4 :: (a1 -> a2 -> a3 -> a4 -> b) -> a1 -> a2 -> a3 -> a4 -> Values b
set4 f x1 x2 x3 x4 = groundNormalForm x1 `seq` set3 (f x1) x2 x3 x4

--- The set function of a function of five arguments.
set5 :: (a1 -> a2 -> a3 -> a4 -> a5 -> b)
     -> a1 -> a2 -> a3 -> a4 -> a5 -> Values b
set5 f x1 x2 x3 x4 x5 = groundNormalForm x1 `seq` set4 (f x1) x2 x3 x4 x5

--- The set function of a function of six arguments.
set6 :: (a1 -> a2 -> a3 -> a4 -> a5 -> a6 -> b)
     -> a1 -> a2 -> a3 -> a4 -> a5 -> a6 -> Values b
set6 f x1 x2 x3 x4 x5 x6 =
  groundNormalForm x1 `seq` set5 (f x1) x2 x3 x4 x5 x6

--- The set function of a function of seven arguments.
set7 :: (a1 -> a2 -> a3 -> a4 -> a5 -> a6 -> a7 -> b)
     -> a1 -> a2 -> a3 -> a4 -> a5 -> a6 -> a7 -> Values b
set7 f x1 x2 x3 x4 x5 x6 x7 =
  groundNormalForm x1 `seq` set6 (f x1) x2 x3 x4 x5 x6 x7

--- Whether a set has no value. At most one value is searched for.
isEmpty :: Values a -> Bool
isEmpty (Values first _) = isNothing first

--- Whether a set has a value. At most one value is searched for.
notEmpty :: Values a -> Bool
notEmpty set = not (isEmpty set)

--- Whether a value is in a set.
valueOf :: Eq a => a -> Values a -> Bool
valueOf x set = x `elem` toList set

--- Any value of a set, as a choice.
chooseValue :: Eq a => Values a -> a
chooseValue set = fst (choose set)

--- Any value of a set, as a choice, together with the other values.
choose :: Eq a => Values a -> (a, Values a)
choose (Values _ xs) = (x, fromList (delete x xs))
  where x = anyOf xs

--- One value of a set, without a choice. It fails on the empty set.
selectValue :: Values a -> a
selectValue (Values first _) = maybe failed id first

--- One value of a set, without a choice, together with the other values. It
--- fails on the empty set.
select :: Values a -> (a, Values a)
select set = maybe failed id (split set)

split :: Values a -> Maybe (a, Values a)
split (Values _ [])       = Nothing
split (Values _ (x : xs)) = Just (x, fromList xs)

--- One value of a set, if it has any.
getSomeValue :: Values a -> IO (Maybe a)
getSomeValue (Values first _) = return first

--- One value of a set together with the other values, if it has any.
getSome :: Values a -> IO (Maybe (a, Values a))
getSome set = return $! split set

--- Applies a function to every value.
mapValues :: (a -> b) -> Values a -> Values b
mapValues f (Values first xs) = Values (fmap f first) (map f xs)

--- Combines all values. The operation should be associative and commutative,
--- since a set has no order.
foldValues :: (a -> a -> a) -> a -> Values a -> a
foldValues f z set = foldr f z (toList set)

--- The values that satisfy a predicate.
filterValues :: (a -> Bool) -> Values a -> Values a
filterValues p (Values _ xs) = fromList (filter p xs)

--- The least value. It fails on the empty set.
minValue :: Ord a => Values a -> a
minValue set = minimum (toList set)

--- The least value by a comparison. It fails on the empty set.
minValueBy :: (a -> a -> Ordering) -> Values a -> a
minValueBy order set = minimumBy order (toList set)

--- The greatest value. It fails on the empty set.
maxValue :: Ord a => Values a -> a
maxValue set = maximum (toList set)

--- The greatest value by a comparison. It fails on the empty set.
maxValueBy :: (a -> a -> Ordering) -> Values a -> a
maxValueBy order set = maximumBy order (toList set)

--- The values as a list. This is an action because their order depends on the
--- search.
values2list :: Values a -> IO [a]
values2list set = return (toList set)

--- Prints each value on a line.
printValues :: Show a => Values a -> IO ()
printValues set = mapM_ print (toList set)

--- The values in ascending order.
sortValues :: Ord a => Values a -> [a]
sortValues set = sortValuesBy (<=) set

--- The values in the order of a less-or-equal relation.
sortValuesBy :: (a -> a -> Bool) -> Values a -> [a]
sortValuesBy leq set = sortBy leq (toList set)
