--- The constant functor.
module Data.Functor.Const (Const (..)) where

--- Holds a value of its first type, which `fmap` leaves alone.
newtype Const a _ = Const { getConst :: a }
  deriving (Eq, Ord, Show, Read)

instance Functor (Const a) where
  fmap _ (Const x) = Const x
