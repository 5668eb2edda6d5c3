--- Failure, disequality and universal quantification that work on free
--- variables. Where the result depends on a variable, the search splits into
--- its cases, and an answer may carry constraints such as `x /= 0`.
---
--- After López-Fraguas and Sánchez-Hernández, "Functional Logic Programming
--- with Failure and Built-in Equality", and the constructive negation of Muñoz,
--- Mariño and Moreno-Navarro.
module Control.Search.Negation
  ( fails, never
  , (=?=), (=/=)
  , Verdict(..), forall, forallWithin
  ) where

infix 4 =?=, =/=

--- `True` if the expression has no head normal form, and `False` if it has one.
--- The choices that it makes itself are all tried. Those of a variable that it
--- mentions are made outside, and each gives a result of its own.
fails :: a -> Bool
fails x = failsWhenRun (\_ -> x)

--- `True` if the condition has no value `True`. Otherwise it fails.
never :: Bool -> Bool
never condition = neverWhenRun (\_ -> condition)

-- A call that is written `fails e` or `never e` is compiled to one of these.
failsWhenRun :: (() -> a) -> Bool
failsWhenRun run = case firstValue (runToHead run) of
  Nothing -> True
  Just _  -> False

neverWhenRun :: (() -> Bool) -> Bool
neverWhenRun run = solve (failsWhenRun (runToTrue run))

-- These have names, so that the debugger can show each as its argument.
runToHead :: (() -> a) -> () -> ()
runToHead run unit = afterHead (run unit) unit

runToTrue :: (() -> Bool) -> () -> Bool
runToTrue run unit = solve (run unit)

afterHead :: a -> () -> ()
afterHead external

--- Whether two values are the same term. A free variable is bound to the other
--- side for `True`, and is constrained to differ from it for `False`. A part
--- that fails makes it fail, unless the values differ elsewhere.
(=?=) :: Data a => a -> a -> Bool
(=?=) external

--- Disequality: `True` if the sides differ, constraining free variables to make
--- them so. Otherwise it fails; it is never `False`.
(=/=) :: Data a => a -> a -> Bool
x =/= y = solve (not (x =?= y))

--- What is known of a claim about all values of a type.
data Verdict a
  = Proved
  | Counterexample a
  | Unknown
  deriving (Eq, Show)

--- Whether the predicate has the value `True` for every finite value. It splits
--- cases only as far as the predicate looks, and does no induction.
forall :: Data a => (a -> Bool) -> Verdict a
forall = forallWithin 1000000

--- `forall` that gives up after about this many steps.
forallWithin :: Data a => Int -> (a -> Bool) -> Verdict a
forallWithin steps holds =
  maybe (maybe Unknown verdict (search byValues)) verdict (search byCases)
 where
  search  = firstValueWithin (steps `div` 2)
  verdict = maybe Proved Counterexample

  byCases _ = never (holds x) &> instantiate x
    where x free

  -- Arithmetic waits for a free variable, but may still be refuted by a value.
  byValues _ = (\x -> never (holds x) &> x) $## aValue

-- `oneValue` that splits on a variable from outside, in place of waiting.
firstValue :: (() -> a) -> Maybe a
firstValue external

-- The same, breadth first. `Nothing` if it runs out of steps or is suspended.
firstValueWithin :: Int -> (() -> a) -> Maybe (Maybe a)
firstValueWithin external

-- Binds the search's own variables in a term to values that they may have.
instantiate :: Data a => a -> a
instantiate external
