-- Basic types -----------------------------------------------------------------

--- A Unicode character.
external data Char

--- An integer of any size.
external data Int

--- A floating-point number of double precision.
external data Float

--- Text is a list of characters.
type String = [Char]

--- The truth values.
data Bool = False | True
  deriving (Eq, Ord, Show, Read, Bounded, Enum)

--- The result of a comparison: less, equal or greater.
data Ordering = LT | EQ | GT
  deriving (Eq, Ord, Show, Read, Bounded, Enum)

--- A value that may be absent.
data Maybe a = Nothing | Just a
  deriving (Eq, Ord, Show, Read)

--- A value of one of two types. By custom, `Left` holds an error and `Right`
--- a result.
data Either a b = Left a | Right b
  deriving (Eq, Ord, Show, Read)

--- Conjunction. The second argument is needed only if the first is `True`.
(&&) :: Bool -> Bool -> Bool
True  && b = b
False && _ = False

--- Disjunction. The second argument is needed only if the first is `False`.
(||) :: Bool -> Bool -> Bool
True  || _ = True
False || b = b

--- Negation.
not :: Bool -> Bool
not True  = False
not False = True

--- `True`, under a name that reads well as a last guard.
otherwise :: Bool
otherwise = True

--- `if` as a function. It waits while the condition is a free variable.
ifThenElse :: Bool -> a -> a -> a
ifThenElse condition yes no = if condition then yes else no

--- `maybe fallback f m` applies `f` to the value in `m`, and is `fallback` if
--- there is none.
maybe :: b -> (a -> b) -> Maybe a -> b
maybe fallback _ Nothing  = fallback
maybe _        f (Just x) = f x

--- Applies the first function to a `Left` value, the second to a `Right` one.
either :: (a -> c) -> (b -> c) -> Either a b -> c
either onLeft _       (Left x)  = onLeft x
either _      onRight (Right y) = onRight y

--- The first component of a pair.
fst :: (a, b) -> a
fst (x, _) = x

--- The second component of a pair.
snd :: (a, b) -> b
snd (_, y) = y

-- Functions -------------------------------------------------------------------

--- Composition: `(f . g) x` is `f (g x)`.
(.) :: (b -> c) -> (a -> b) -> a -> c
(.) f g x = f (g x)

--- Application with the lowest precedence: `f $ g $ x` is `f (g x)`.
($) :: (a -> b) -> a -> b
f $ x = f x

--- Application, as a named function.
apply :: (a -> b) -> a -> b
apply f x = f x

--- Returns its argument.
id :: a -> a
id x = x

--- Returns its first argument, and never evaluates the second.
const :: a -> b -> a
const x _ = x

--- Returns its first argument, which must have the type of the second.
asTypeOf :: a -> a -> a
asTypeOf x _ = x

--- Lets a function on pairs take the components one after the other.
curry :: ((a, b) -> c) -> a -> b -> c
curry f x y = f (x, y)

--- Lets a function of two arguments take them as a pair.
uncurry :: (a -> b -> c) -> (a, b) -> c
uncurry f (x, y) = f x y

--- Swaps the two arguments of a function.
flip :: (a -> b -> c) -> b -> a -> c
flip f y x = f x y

--- `until done step x` applies `step` to `x` until the result satisfies `done`.
until :: (a -> Bool) -> (a -> a) -> a -> a
until done step x = if done x then x else until done step (step x)

-- Strictness ------------------------------------------------------------------

--- Evaluates the first argument to its outermost constructor or to a free
--- variable, and returns the second.
seq :: a -> b -> b
seq external

--- Evaluates the argument to its outermost constructor, and waits while it is
--- a free variable.
ensureNotFree :: a -> a
ensureNotFree external

--- The same list, but whoever walks it waits wherever the rest of the list is
--- a free variable.
ensureSpine :: [a] -> [a]
ensureSpine list = case list of
  []     -> []
  x : xs -> x : ensureSpine xs

--- Evaluates the argument completely. Free variables may remain in it.
normalForm :: a -> a
normalForm external

--- Evaluates the argument completely, and waits for every free variable in it
--- to be bound.
groundNormalForm :: a -> a
groundNormalForm external

--- Application that first evaluates the argument as `seq` does.
($!) :: (a -> b) -> a -> b
f $! x = x `seq` f x

--- Application that first evaluates the argument as `normalForm` does.
($!!) :: (a -> b) -> a -> b
f $!! x = f $! normalForm x

--- Application that first evaluates the argument as `ensureNotFree` does.
($#) :: (a -> b) -> a -> b
f $# x = f $! ensureNotFree x

--- Application that first evaluates the argument as `groundNormalForm` does.
($##) :: (a -> b) -> a -> b
f $## x = f $! groundNormalForm x
