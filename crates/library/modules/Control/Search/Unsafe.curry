--- Encapsulated search outside `IO`.
---
--- These functions are unsafe because their results depend on the order of
--- evaluation: a choice in a shared argument is encapsulated only if nothing
--- has evaluated that argument yet. `Control.Search.SetFunctions` has no such
--- catch.
module Control.Search.Unsafe
  ( allValues, oneValue, someValue, isFail, rewriteAll, rewriteSome
  ) where

--- All values of an expression, fully evaluated, in depth-first order. The
--- search runs to its end before the list is returned.
allValues :: a -> [a]
allValues external

--- The first value of an expression, fully evaluated, if it has one.
oneValue :: a -> Maybe a
oneValue external

--- The first value of an expression. It fails if there is none.
someValue :: a -> a
someValue x = maybe failed id (oneValue x)

--- Whether an expression has no value.
isFail :: a -> Bool
isFail x = maybe True (const False) (oneValue x)

--- `allValues` without the values that would bind a free variable from outside
--- the expression.
rewriteAll :: a -> [a]
rewriteAll external

--- The first of the values that `rewriteAll` gives, if there is one.
rewriteSome :: a -> Maybe a
rewriteSome external
