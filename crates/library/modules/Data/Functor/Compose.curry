--- The composition of two functors.
module Data.Functor.Compose (Compose (..)) where

--- One functor inside another, seen as a single functor.
newtype Compose f g a = Compose { getCompose :: f (g a) }

instance (Functor f, Functor g) => Functor (Compose f g) where
  fmap f (Compose nested) = Compose (fmap (fmap f) nested)

instance (Applicative f, Applicative g) => Applicative (Compose f g) where
  pure x = Compose (pure (pure x))
  Compose mf <*> Compose mx = Compose (liftA2 (<*>) mf mx)
