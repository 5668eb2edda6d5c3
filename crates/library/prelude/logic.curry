-- Choice and constraints ------------------------------------------------------

--- Choice: `x ? y` has the values of `x` and those of `y`.
(?) :: a -> a -> a
(?) external

--- Any one element of the list.
anyOf :: [a] -> a
anyOf [x]              = x
anyOf (x : xs@(_ : _)) = x ? anyOf xs

--- Has no value. Unlike `error`, it lets the search go on with other choices.
failed :: a
failed external

--- A fresh free variable.
unknown :: Data a => a
unknown = x where x free

--- Unification: `True` if both sides evaluate to the same term, binding free
--- variables to make them so. Otherwise it fails; it is never `False`.
(=:=) :: Data a => a -> a -> Bool
(=:=) external

--- `=:=` for any type. It is meant for generated code: nothing stops it from
--- being given functions.
constrEq :: a -> a -> Bool
constrEq external

--- Matches the right side against the left, as a functional pattern does. What
--- a free variable on the left is bound to stays unevaluated.
(=:<=) :: Data a => a -> a -> Bool
(=:<=) external

--- `=:<=` for a left side in which no free variable occurs twice.
(=:<<=) :: Data a => a -> a -> Bool
template =:<<= x = template =:<= x

--- Concurrent conjunction: `True` if both sides are, and a failure otherwise.
--- While one side waits for a variable, the other runs and may bind it.
(&) :: Bool -> Bool -> Bool
left & right = spark solved (left &> solved)
  where solved = solve right

-- Is its second argument. Should that have to wait, another thread evaluates
-- the first.
spark :: a -> b -> b
spark external

--- `c &> x` is `x` if `c` holds, and fails otherwise.
(&>) :: Bool -> a -> a
True &> x = x

--- `&>` that waits while the condition is a free variable.
cond :: Bool -> a -> a
cond condition x = ensureNotFree condition &> x

--- Keeps only the ways in which the argument is `True`.
solve :: Bool -> Bool
solve True = True

--- An action that solves a constraint, and fails if it has no solution.
doSolve :: Bool -> IO ()
doSolve constraint = constraint &> return ()

--- The type of constraints in older programs.
type Success = Bool

--- The constraint that always holds.
success :: Success
success = True

--- Marks the result type of a function as deterministic, for tools that use
--- this. It has no effect by itself.
type DET a = a

--- Marks an expression for a partial evaluator. It has no effect by itself.
PEVAL :: a -> a
PEVAL x = x

-- The class of free variables -------------------------------------------------

--- The types whose values are plain terms, so that a free variable can stand
--- for one. Every type without functions in it is an instance, implicitly.
class Data a where
  --- Whether two values are the same term. Unlike `==`, it cannot be redefined.
  (===) :: a -> a -> Bool
  --- Any value of the type.
  aValue :: a

--- Whether two values are different terms.
(/==) :: Data a => a -> a -> Bool
x /== y = not (x === y)

instance Data Char where
  x === y = charEq x y
  -- In ascending order, but grouped so that a breadth-first search soon meets
  -- characters that can be read.
  aValue  = (anyOf [minBound .. pred ' '] ? anyOf [' ' .. pred 'a'])
          ? anyOf ['a' ..]

instance Data Int where
  x === y = intEq x y
  aValue  = aPositiveInt ? 0 ? negate aPositiveInt

instance Data Float where
  x === y = floatEq x y
  aValue  = aPositiveFloat ? 0.0 ? negate aPositiveFloat

aPositiveInt :: Int
aPositiveInt = 1 ? 2 * aPositiveInt ? 2 * aPositiveInt + 1

aPositiveFloat :: Float
aPositiveFloat = intToFloat aPositiveInt / (1.0 ? intToFloat (2 ^ aPositiveInt))

instance Data a => Data [a] where
  []       === []       = True
  []       === (_ : _)  = False
  (_ : _)  === []       = False
  (x : xs) === (y : ys) = x === y && xs === ys

  aValue = [] ? aValue : aValue
