-- Monoids ---------------------------------------------------------------------

--- Types with an associative operation that has a neutral element.
class Monoid a where
  --- The neutral element.
  mempty :: a

  --- The operation.
  mappend :: a -> a -> a

  --- Combines all elements of a list.
  mconcat :: [a] -> a
  mconcat xs = foldr mappend mempty xs

instance Monoid [a] where
  mempty  = []
  mappend = (++)
  mconcat = concat

instance Monoid b => Monoid (a -> b) where
  mempty _      = mempty
  mappend f g x = mappend (f x) (g x)

instance Monoid Ordering where
  mempty = EQ

  mappend LT _    = LT
  mappend EQ next = next
  mappend GT _    = GT

instance Monoid a => Monoid (Maybe a) where
  mempty = Nothing

  mappend Nothing  other    = other
  mappend (Just x) Nothing  = Just x
  mappend (Just x) (Just y) = Just (mappend x y)

-- Functors and monads ---------------------------------------------------------

--- Containers and computations whose results a function can be applied to.
class Functor f where
  --- Applies a function to every result.
  fmap :: (a -> b) -> f a -> f b

  --- Replaces every result with one value.
  (<$) :: a -> f b -> f a
  x <$ m = fmap (const x) m

--- `fmap` as an operator.
(<$>) :: Functor f => (a -> b) -> f a -> f b
f <$> m = fmap f m

--- Computations that can be run one after the other. An instance defines
--- `pure`, and `<*>` or `liftA2`.
class Functor f => Applicative f where
  --- The computation that only gives this result.
  pure :: a -> f a

  --- Applies the result of one computation to that of the next.
  (<*>) :: f (a -> b) -> f a -> f b
  mf <*> mx = liftA2 id mf mx

  --- Runs both, and keeps the result of the second.
  (*>) :: f a -> f b -> f b
  first *> second = (id <$ first) <*> second

  --- Runs both, and keeps the result of the first.
  (<*) :: f a -> f b -> f a
  first <* second = liftA2 const first second

  --- Runs both, and combines their results.
  liftA2 :: (a -> b -> c) -> f a -> f b -> f c
  liftA2 f first second = fmap f first <*> second

--- Computations that can fail and offer alternatives. An instance defines
--- `empty` and `<|>`.
class Applicative f => Alternative f where
  --- The computation without a result.
  empty :: f a

  --- One computation or the other.
  (<|>) :: f a -> f a -> f a

  --- Repeats a computation once or more.
  some :: f a -> f [a]
  some m = atLeastOnce
    where atLeastOnce = (:) <$> m <*> (atLeastOnce <|> pure [])

  --- Repeats a computation any number of times.
  many :: f a -> f [a]
  many m = repeated
    where repeated = (:) <$> m <*> repeated <|> pure []

--- Computations in which a step may depend on the result of the one before,
--- as in a `do` block. An instance defines `>>=`.
class Applicative m => Monad m where
  --- Runs a computation, and then the one that a function makes of its result.
  (>>=) :: m a -> (a -> m b) -> m b

  --- Runs one computation and then another, dropping the first result.
  (>>) :: m a -> m b -> m b
  first >> second = first >>= const second

  --- The same as `pure`.
  return :: a -> m a
  return = pure

--- Monads in which a pattern in a `do` block may fail to match.
class Monad m => MonadFail m where
  --- Gives up, for this reason.
  fail :: String -> m a

--- `>>=` with its arguments swapped.
(=<<) :: Monad m => (a -> m b) -> m a -> m b
next =<< m = m >>= next

--- `<*>` written with `>>=`, from which a monad can take its `Applicative`
--- instance.
ap :: Monad m => m (a -> b) -> m a -> m b
ap mf mx = liftM2 id mf mx

--- Runs two computations, and combines their results.
liftM2 :: Monad m => (a -> b -> c) -> m a -> m b -> m c
liftM2 f first second = do
  x <- first
  y <- second
  return (f x y)

--- Runs computations from left to right, and collects their results.
sequence :: Monad m => [m a] -> m [a]
sequence []       = return []
sequence (m : ms) = liftM2 (:) m (sequence ms)

--- Runs computations from left to right, and drops their results.
sequence_ :: Monad m => [m a] -> m ()
sequence_ []       = return ()
sequence_ (m : ms) = m >> sequence_ ms

--- Runs a computation for every element, and collects the results.
mapM :: Monad m => (a -> m b) -> [a] -> m [b]
mapM _ []       = return []
mapM f (x : xs) = liftM2 (:) (f x) (mapM f xs)

--- Runs a computation for every element, and drops the results.
mapM_ :: Monad m => (a -> m b) -> [a] -> m ()
mapM_ _ []       = return ()
mapM_ f (x : xs) = f x >> mapM_ f xs

instance Functor [] where
  fmap = map

instance Applicative [] where
  pure x         = [x]
  fs <*> xs      = [ f x | f <- fs, x <- xs ]
  xs *> ys       = [ y | _ <- xs, y <- ys ]
  liftA2 f xs ys = [ f x y | x <- xs, y <- ys ]

instance Alternative [] where
  empty = []
  (<|>) = (++)

instance Monad [] where
  xs >>= next = [ y | x <- xs, y <- next x ]

instance MonadFail [] where
  fail _ = []

instance Functor Maybe where
  fmap _ Nothing  = Nothing
  fmap f (Just x) = Just (f x)

instance Applicative Maybe where
  pure x = Just x

  Just f  <*> m = fmap f m
  Nothing <*> _ = Nothing

  Just _  *> m = m
  Nothing *> _ = Nothing

  liftA2 f (Just x) (Just y) = Just (f x y)
  liftA2 _ (Just _) Nothing  = Nothing
  liftA2 _ Nothing  _        = Nothing

instance Alternative Maybe where
  empty = Nothing

  Nothing <|> other = other
  Just x  <|> _     = Just x

instance Monad Maybe where
  Nothing >>= _    = Nothing
  Just x  >>= next = next x

  (>>) = (*>)

instance MonadFail Maybe where
  fail _ = Nothing

instance Functor (Either e) where
  fmap _ (Left e)  = Left e
  fmap f (Right x) = Right (f x)

instance Applicative (Either e) where
  pure x = Right x

  Left e  <*> _ = Left e
  Right f <*> m = fmap f m

instance Monad (Either e) where
  Left e  >>= _    = Left e
  Right x >>= next = next x

instance Functor ((->) r) where
  fmap = (.)

instance Applicative ((->) r) where
  pure           = const
  (<*>) f g r    = f r (g r)
  liftA2 f g h r = f (g r) (h r)

instance Monad ((->) r) where
  (>>=) f next r = next (f r) r
