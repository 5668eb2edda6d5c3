--- Loops, conditions and other ways to combine monadic computations.
module Control.Monad
  ( Functor (..), Applicative (..), Monad (..)
  , (>=>), (<=<), join, void, liftM3, when, unless, forever
  , forM, forM_, filterM, foldM, foldM_, replicateM, replicateM_
  , zipWithM, zipWithM_, mapAndUnzipM
  ) where

import Control.Applicative (sequenceA, sequenceA_, when)

infixr 1 >=>, <=<

--- Composes two monadic functions. The left one runs first.
(>=>) :: Monad m => (a -> m b) -> (b -> m c) -> a -> m c
(>=>) first second x = first x >>= second

--- Composes two monadic functions. The right one runs first.
(<=<) :: Monad m => (b -> m c) -> (a -> m b) -> a -> m c
second <=< first = first >=> second

--- Runs a computation, and then the computation that is its result.
join :: Monad m => m (m a) -> m a
join m = m >>= id

--- Drops the result of a computation.
void :: Functor f => f a -> f ()
void m = () <$ m

--- Runs three computations, and combines their results.
liftM3 :: Monad m => (a -> b -> c -> d) -> m a -> m b -> m c -> m d
liftM3 f first second third = do
  x <- first
  y <- second
  z <- third
  return (f x y z)

--- Runs a computation only if the condition does not hold.
unless :: Applicative f => Bool -> f () -> f ()
unless condition m = if condition then pure () else m

--- Repeats a computation without end.
forever :: Applicative f => f a -> f b
forever m = m *> forever m

--- `mapM` with the list first.
forM :: Monad m => [a] -> (a -> m b) -> m [b]
forM xs f = mapM f xs

--- `mapM_` with the list first.
forM_ :: Monad m => [a] -> (a -> m b) -> m ()
forM_ xs f = mapM_ f xs

--- `filter` with a predicate that is a computation.
filterM :: Applicative m => (a -> m Bool) -> [a] -> m [a]
filterM _ []       = pure []
filterM p (x : xs) = liftA2 keepIf (p x) (filterM p xs)
  where keepIf wanted rest = if wanted then x : rest else rest

--- `foldl` with a step that is a computation.
foldM :: Monad m => (b -> a -> m b) -> b -> [a] -> m b
foldM _    z []       = return z
foldM step z (x : xs) = step z x >>= \next -> foldM step next xs

--- `foldM` without the final result.
foldM_ :: Monad m => (b -> a -> m b) -> b -> [a] -> m ()
foldM_ step z xs = foldM step z xs >> return ()

--- Runs a computation `n` times, and collects the results.
replicateM :: Applicative m => Int -> m a -> m [a]
replicateM n m =
  if n <= 0 then pure [] else liftA2 (:) m (replicateM (n - 1) m)

--- Runs a computation `n` times, and drops the results.
replicateM_ :: Applicative m => Int -> m a -> m ()
replicateM_ n m = sequenceA_ (replicate n m)

--- `zipWith` with a function that is a computation.
zipWithM :: Applicative m => (a -> b -> m c) -> [a] -> [b] -> m [c]
zipWithM f xs ys = sequenceA (zipWith f xs ys)

--- `zipWithM` without the results.
zipWithM_ :: Applicative m => (a -> b -> m c) -> [a] -> [b] -> m ()
zipWithM_ f xs ys = sequenceA_ (zipWith f xs ys)

--- Runs a computation for every element, and collects the first and the second
--- components of the results separately.
mapAndUnzipM :: Applicative m => (a -> m (b, c)) -> [a] -> m ([b], [c])
mapAndUnzipM f xs = unzip <$> sequenceA (map f xs)
