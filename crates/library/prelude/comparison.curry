-- Equality and order ----------------------------------------------------------

--- Types with an equivalence. An instance defines `==` or `/=`.
class Eq a where
  --- Whether two values are equal.
  (==) :: a -> a -> Bool
  x == y = not (x /= y)

  --- Whether two values differ.
  (/=) :: a -> a -> Bool
  x /= y = not (x == y)

--- Totally ordered types. An instance defines `compare` or `<=`.
class Eq a => Ord a where
  --- Whether the first value is less than, equal to or greater than the second.
  compare :: a -> a -> Ordering
  compare x y = if x == y then EQ else if x <= y then LT else GT

  --- Less than.
  (<) :: a -> a -> Bool
  x < y = x <= y && x /= y

  --- Greater than.
  (>) :: a -> a -> Bool
  x > y = not (x <= y)

  --- Less than or equal.
  (<=) :: a -> a -> Bool
  x <= y = compare x y /= GT

  --- Greater than or equal.
  (>=) :: a -> a -> Bool
  x >= y = y <= x

  --- The lesser of two values.
  min :: a -> a -> a
  min x y = if x <= y then x else y

  --- The greater of two values.
  max :: a -> a -> a
  max x y = if x >= y then x else y

instance Eq Char where
  x == y = charEq x y

instance Ord Char where
  x <  y = charLt x y
  x <= y = charLe x y

instance Eq Int where
  x == y = intEq x y
  x /= y = intNe x y

instance Ord Int where
  compare x y = if intLt x y then LT else if intEq x y then EQ else GT
  x <  y = intLt x y
  x <= y = intLe x y
  x >  y = if intLe x y then False else True
  x >= y = intLe y x

instance Eq Float where
  x == y = floatEq x y

instance Ord Float where
  x <  y = floatLt x y
  x <= y = floatLe x y

instance Eq a => Eq [a] where
  []       == []       = True
  []       == (_ : _)  = False
  (_ : _)  == []       = False
  (x : xs) == (y : ys) = x == y && xs == ys

instance Ord a => Ord [a] where
  []       <= []       = True
  []       <= (_ : _)  = True
  (_ : _)  <= []       = False
  (x : xs) <= (y : ys) = if x == y then xs <= ys else x < y

--- `==` on strings.
eqString :: String -> String -> Bool
eqString xs ys = xs == ys

charEq, charLt, charLe :: Char -> Char -> Bool
charEq, charLt, charLe external

intEq, intNe, intLt, intLe :: Int -> Int -> Bool
intEq, intNe, intLt, intLe external

floatEq, floatLt, floatLe :: Float -> Float -> Bool
floatEq, floatLt, floatLe external

-- Enumeration -----------------------------------------------------------------

--- Types with a least and a greatest value.
class Bounded a where
  --- The least value.
  minBound :: a
  --- The greatest value.
  maxBound :: a

instance Bounded Char where
  minBound = chr 0
  maxBound = chr 0x10FFFF

--- Types whose values can be numbered, which gives meaning to `[x .. y]` and
--- the other ranges. An instance defines `toEnum` and `fromEnum`.
class Enum a where
  --- The next value.
  succ :: a -> a
  succ x = toEnum (fromEnum x + 1)

  --- The previous value.
  pred :: a -> a
  pred x = toEnum (fromEnum x - 1)

  --- The value with this number.
  toEnum :: Int -> a

  --- The number of a value.
  fromEnum :: a -> Int

  --- The range `[x ..]`.
  enumFrom :: a -> [a]
  enumFrom x = map toEnum [fromEnum x ..]

  --- The range `[x, y ..]`, in steps as wide as that from `x` to `y`.
  enumFromThen :: a -> a -> [a]
  enumFromThen x y = map toEnum [fromEnum x, fromEnum y ..]

  --- The range `[x .. z]`.
  enumFromTo :: a -> a -> [a]
  enumFromTo x z = map toEnum [fromEnum x .. fromEnum z]

  --- The range `[x, y .. z]`, in steps as wide as that from `x` to `y`.
  enumFromThenTo :: a -> a -> a -> [a]
  enumFromThenTo x y z = map toEnum [fromEnum x, fromEnum y .. fromEnum z]

instance Enum Char where
  succ c | c < maxBound = chr (ord c + 1)
  pred c | c > minBound = chr (ord c - 1)

  toEnum n   = chr n
  fromEnum c = ord c

  enumFrom x       = [x .. maxBound]
  enumFromThen x y = [x, y .. if y >= x then maxBound else minBound]

instance Enum Int where
  succ n     = n + 1
  pred n     = n - 1
  toEnum n   = n
  fromEnum n = n

  enumFrom x       = x : enumFrom (x + 1)
  enumFromThen x y = iterate (+ (y - x)) x
  enumFromTo x z   = if x > z then [] else x : rangeAfter x z

  enumFromThenTo x y z = takeWhile inRange (enumFromThen x y)
    where inRange n = if y >= x then n <= z else n >= z

-- Both bounds are evaluated by now, so the next element costs no suspension.
rangeAfter :: Int -> Int -> [Int]
rangeAfter x z = if x < z then next `seq` next : rangeAfter next z else []
  where next = x + 1
