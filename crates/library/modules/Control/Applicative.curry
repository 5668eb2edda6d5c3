--- Functions on applicative functors.
module Control.Applicative
  ( Applicative (..), liftA, liftA3, when, sequenceA, sequenceA_
  ) where

--- `fmap` written with `<*>`, from which a type can take its `Functor`
--- instance.
liftA :: Applicative f => (a -> b) -> f a -> f b
liftA f m = pure f <*> m

--- Runs three computations, and combines their results.
liftA3 :: Applicative f => (a -> b -> c -> d) -> f a -> f b -> f c -> f d
liftA3 f first second third = liftA2 f first second <*> third

--- Runs a computation only if the condition holds.
when :: Applicative f => Bool -> f () -> f ()
when condition m = if condition then m else pure ()

--- Runs computations from left to right, and collects their results.
sequenceA :: Applicative f => [f a] -> f [a]
sequenceA []       = pure []
sequenceA (m : ms) = (:) <$> m <*> sequenceA ms

--- Runs computations from left to right, and drops their results.
sequenceA_ :: Applicative f => [f a] -> f ()
sequenceA_ []       = pure ()
sequenceA_ (m : ms) = m *> sequenceA_ ms
