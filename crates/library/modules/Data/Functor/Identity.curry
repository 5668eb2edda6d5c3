--- The identity functor.
module Data.Functor.Identity (Identity (..)) where

--- A value, as a computation with no effect.
newtype Identity a = Identity { runIdentity :: a }
  deriving (Eq, Ord, Show, Read)

instance Functor Identity where
  fmap f (Identity x) = Identity (f x)

instance Applicative Identity where
  pure x = Identity x
  Identity f <*> Identity x = Identity (f x)

instance Monad Identity where
  m >>= next = next (runIdentity m)
