--- Encapsulated search as IO actions, which is how a program that does input
--- and output can use a non-deterministic computation.
module Control.Search.AllValues
  ( getAllValues, getOneValue, getAllFailures
  ) where

import Control.Search.Unsafe (allValues, isFail, oneValue)

--- All values of an expression, fully evaluated, in depth-first order.
getAllValues :: a -> IO [a]
getAllValues x = return (allValues x)

--- The first value of an expression, if it has one.
getOneValue :: a -> IO (Maybe a)
getOneValue x = return (oneValue x)

--- The values of an expression on which a constraint fails. A constraint that
--- is `False` has a value, and so has not failed.
getAllFailures :: a -> (a -> Bool) -> IO [a]
getAllFailures x constraint = filter (isFail . constraint) <$> getAllValues x
