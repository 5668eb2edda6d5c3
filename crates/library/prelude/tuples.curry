-- Tuples ----------------------------------------------------------------------

instance Data () where
  () === () = True
  aValue    = ()

instance (Data a, Data b) => Data (a, b) where
  (a, b) === (a', b') = a === a' && b === b'
  aValue = (aValue, aValue)

instance (Data a, Data b, Data c) => Data (a, b, c) where
  (a, b, c) === (a', b', c') = a === a' && b === b' && c === c'
  aValue = (aValue, aValue, aValue)

instance (Data a, Data b, Data c, Data d) => Data (a, b, c, d) where
  (a, b, c, d) === (a', b', c', d') =
    a === a' && b === b' && c === c' && d === d'
  aValue = (aValue, aValue, aValue, aValue)

instance (Data a, Data b, Data c, Data d, Data e) => Data (a, b, c, d, e) where
  (a, b, c, d, e) === (a', b', c', d', e') =
    a === a' && b === b' && c === c' && d === d' && e === e'
  aValue = (aValue, aValue, aValue, aValue, aValue)

instance (Data a, Data b, Data c, Data d, Data e, Data f)
    => Data (a, b, c, d, e, f) where
  (a, b, c, d, e, f) === (a', b', c', d', e', f') =
    a === a' && b === b' && c === c' && d === d'
      && e === e' && f === f'
  aValue = (aValue, aValue, aValue, aValue, aValue, aValue)

instance (Data a, Data b, Data c, Data d, Data e, Data f, Data g)
    => Data (a, b, c, d, e, f, g) where
  (a, b, c, d, e, f, g) === (a', b', c', d', e', f', g') =
    a === a' && b === b' && c === c' && d === d'
      && e === e' && f === f' && g === g'
  aValue = (aValue, aValue, aValue, aValue, aValue, aValue, aValue)

instance Eq () where
  () == () = True

instance (Eq a, Eq b) => Eq (a, b) where
  (a, b) == (a', b') = a == a' && b == b'

instance (Eq a, Eq b, Eq c) => Eq (a, b, c) where
  (a, b, c) == (a', b', c') = a == a' && b == b' && c == c'

instance (Eq a, Eq b, Eq c, Eq d) => Eq (a, b, c, d) where
  (a, b, c, d) == (a', b', c', d') = a == a' && b == b' && c == c' && d == d'

instance (Eq a, Eq b, Eq c, Eq d, Eq e) => Eq (a, b, c, d, e) where
  (a, b, c, d, e) == (a', b', c', d', e') =
    a == a' && b == b' && c == c' && d == d' && e == e'

instance (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f) => Eq (a, b, c, d, e, f) where
  (a, b, c, d, e, f) == (a', b', c', d', e', f') =
    a == a' && b == b' && c == c' && d == d' && e == e' && f == f'

instance Ord () where
  () <= () = True

instance (Ord a, Ord b) => Ord (a, b) where
  (a, b) <= (a', b') = a < a' || a == a' && b <= b'

instance (Ord a, Ord b, Ord c) => Ord (a, b, c) where
  (a, b, c) <= (a', b', c') = a < a' || a == a' && (b, c) <= (b', c')

instance (Ord a, Ord b, Ord c, Ord d) => Ord (a, b, c, d) where
  (a, b, c, d) <= (a', b', c', d') =
    a < a' || a == a' && (b, c, d) <= (b', c', d')

instance (Ord a, Ord b, Ord c, Ord d, Ord e) => Ord (a, b, c, d, e) where
  (a, b, c, d, e) <= (a', b', c', d', e') =
    a < a' || a == a' && (b, c, d, e) <= (b', c', d', e')

instance Bounded () where
  minBound = ()
  maxBound = ()

instance (Bounded a, Bounded b) => Bounded (a, b) where
  minBound = (minBound, minBound)
  maxBound = (maxBound, maxBound)

instance (Bounded a, Bounded b, Bounded c) => Bounded (a, b, c) where
  minBound = (minBound, minBound, minBound)
  maxBound = (maxBound, maxBound, maxBound)

instance (Bounded a, Bounded b, Bounded c, Bounded d)
    => Bounded (a, b, c, d) where
  minBound = (minBound, minBound, minBound, minBound)
  maxBound = (maxBound, maxBound, maxBound, maxBound)

instance (Bounded a, Bounded b, Bounded c, Bounded d, Bounded e)
    => Bounded (a, b, c, d, e) where
  minBound = (minBound, minBound, minBound, minBound, minBound)
  maxBound = (maxBound, maxBound, maxBound, maxBound, maxBound)

instance Enum () where
  toEnum n | n == 0 = ()
  fromEnum ()       = 0

  enumFrom ()             = [()]
  enumFromThen () ()      = repeat ()
  enumFromTo () ()        = [()]
  enumFromThenTo () () () = repeat ()

instance Monoid () where
  mempty      = ()
  mappend _ _ = ()
  mconcat _   = ()

instance (Monoid a, Monoid b) => Monoid (a, b) where
  mempty = (mempty, mempty)
  mappend (a, b) (a', b') = (mappend a a', mappend b b')

instance (Monoid a, Monoid b, Monoid c) => Monoid (a, b, c) where
  mempty = (mempty, mempty, mempty)
  mappend (a, b, c) (a', b', c') = (mappend a a', mappend b b', mappend c c')

instance (Monoid a, Monoid b, Monoid c, Monoid d) => Monoid (a, b, c, d) where
  mempty = (mempty, mempty, mempty, mempty)
  mappend (a, b, c, d) (a', b', c', d') =
    (mappend a a', mappend b b', mappend c c', mappend d d')

instance (Monoid a, Monoid b, Monoid c, Monoid d, Monoid e)
    => Monoid (a, b, c, d, e) where
  mempty = (mempty, mempty, mempty, mempty, mempty)
  mappend (a, b, c, d, e) (a', b', c', d', e') =
    (mappend a a', mappend b b', mappend c c', mappend d d', mappend e e')

instance Show () where
  showsPrec _ () = showString "()"

instance (Show a, Show b) => Show (a, b) where
  showsPrec _ (a, b) = showTuple [shows a, shows b]

instance (Show a, Show b, Show c) => Show (a, b, c) where
  showsPrec _ (a, b, c) = showTuple [shows a, shows b, shows c]

instance (Show a, Show b, Show c, Show d) => Show (a, b, c, d) where
  showsPrec _ (a, b, c, d) = showTuple [shows a, shows b, shows c, shows d]

instance (Show a, Show b, Show c, Show d, Show e) => Show (a, b, c, d, e) where
  showsPrec _ (a, b, c, d, e) =
    showTuple [shows a, shows b, shows c, shows d, shows e]

instance (Show a, Show b, Show c, Show d, Show e, Show f)
    => Show (a, b, c, d, e, f) where
  showsPrec _ (a, b, c, d, e, f) =
    showTuple [shows a, shows b, shows c, shows d, shows e, shows f]

instance Read () where
  readsPrec _ =
    readParen False (\s -> [ ((), u) | t <- after "(" s, u <- after ")" t ])

instance (Read a, Read b) => Read (a, b) where
  readsPrec _ = readParen False $ \s0 ->
    [ ((a, b), rest)
    | (a, s1) <- readsAfter "(" s0, (b, s2) <- readsAfter "," s1
    , rest <- after ")" s2 ]

instance (Read a, Read b, Read c) => Read (a, b, c) where
  readsPrec _ = readParen False $ \s0 ->
    [ ((a, b, c), rest)
    | (a, s1) <- readsAfter "(" s0, (b, s2) <- readsAfter "," s1
    , (c, s3) <- readsAfter "," s2, rest <- after ")" s3 ]

instance (Read a, Read b, Read c, Read d) => Read (a, b, c, d) where
  readsPrec _ = readParen False $ \s0 ->
    [ ((a, b, c, d), rest)
    | (a, s1) <- readsAfter "(" s0, (b, s2) <- readsAfter "," s1
    , (c, s3) <- readsAfter "," s2, (d, s4) <- readsAfter "," s3
    , rest <- after ")" s4 ]

instance (Read a, Read b, Read c, Read d, Read e) => Read (a, b, c, d, e) where
  readsPrec _ = readParen False $ \s0 ->
    [ ((a, b, c, d, e), rest)
    | (a, s1) <- readsAfter "(" s0, (b, s2) <- readsAfter "," s1
    , (c, s3) <- readsAfter "," s2, (d, s4) <- readsAfter "," s3
    , (e, s5) <- readsAfter "," s4, rest <- after ")" s5 ]

instance (Read a, Read b, Read c, Read d, Read e, Read f)
    => Read (a, b, c, d, e, f) where
  readsPrec _ = readParen False $ \s0 ->
    [ ((a, b, c, d, e, f), rest)
    | (a, s1) <- readsAfter "(" s0, (b, s2) <- readsAfter "," s1
    , (c, s3) <- readsAfter "," s2, (d, s4) <- readsAfter "," s3
    , (e, s5) <- readsAfter "," s4, (f, s6) <- readsAfter "," s5
    , rest <- after ")" s6 ]
