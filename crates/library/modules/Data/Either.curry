{-# OPTIONS_FRONTEND -Wno-incomplete-patterns #-}

--- Functions on values of one of two types.
module Data.Either
  ( Either (..), either, isLeft, isRight, fromLeft, fromRight
  , lefts, rights, partitionEithers
  ) where

--- Whether a value is a `Left`.
isLeft :: Either a b -> Bool
isLeft (Left _)  = True
isLeft (Right _) = False

--- Whether a value is a `Right`.
isRight :: Either a b -> Bool
isRight (Left _)  = False
isRight (Right _) = True

--- What is in a `Left`. It fails on a `Right`.
fromLeft :: Either a b -> a
fromLeft (Left x) = x

--- What is in a `Right`. It fails on a `Left`.
fromRight :: Either a b -> b
fromRight (Right y) = y

--- What is in the `Left` elements of a list.
lefts :: [Either a b] -> [a]
lefts list = [ x | Left x <- list ]

--- What is in the `Right` elements of a list.
rights :: [Either a b] -> [b]
rights list = [ y | Right y <- list ]

--- `lefts` and `rights` together.
partitionEithers :: [Either a b] -> ([a], [b])
partitionEithers list = foldr (either addLeft addRight) ([], []) list
  where addLeft  x (xs, ys) = (x : xs, ys)
        addRight y (xs, ys) = (xs, y : ys)
