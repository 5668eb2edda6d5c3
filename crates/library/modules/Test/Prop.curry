--- Properties, which `haldi test` checks. The combinators are those of
--- Christiansen and Fischer, "EasyCheck: Test Data for Free" (FLOPS 2008).
---
---     reverseTwice :: [Int] -> Prop
---     reverseTwice xs = reverse (reverse xs) -=- xs
---
--- A property speaks of all values of an expression, which must be finitely
--- many, unless its description says otherwise.
module Test.Prop
  ( Prop, (-=-), (<~>), (~>), (<~), (<~~>), (<=>)
  , is, isAlways, isEventually, uniquely, always, eventually
  , failing, successful, deterministic, (#), (#<), (#>)
  , (==>), for, forAll, solutionOf, valuesOf
  , label, classify, trivial, collect, collectAs
  , PropIO, returns, sameReturns, toError, toIOError
  ) where

import Control.Search.Unsafe (allValues, isFail, oneValue)
import Data.List (diagonal, nub, (\\))
import Data.Maybe (maybeToList)
import Test.Prop.Types

infix  1 -=-, <~>, ~>, <~, <~~>, <=>, #, #<, #>
infix  1 `is`, `isAlways`, `isEventually`, `trivial`, `returns`, `sameReturns`
infixr 0 ==>

-- A single test. If it fails, the lines say what was seen.
verdict :: Bool -> [String] -> Prop
verdict holds seen = Prop [Test (if holds then Ok else Falsified seen) [] []]

describe :: Show a => [a] -> String
describe values = case values of
  [] -> "no value"
  _  -> foldr1 (\x rest -> x ++ " ? " ++ rest) (map show values)

-- Comparing two expressions ---------------------------------------------------

relate :: Show a => ([a] -> [a] -> Bool) -> a -> a -> Prop
relate related x y =
  verdict (related xs ys) ["left:  " ++ describe xs, "right: " ++ describe ys]
  where xs = valuesOf x
        ys = valuesOf y

within :: Eq a => [a] -> [a] -> Bool
within xs ys = all (`elem` ys) xs

--- Each side has exactly one value, and the two are equal.
(-=-) :: (Eq a, Show a) => a -> a -> Prop
x -=- y = relate (\xs ys -> length xs == 1 && xs == ys) x y

--- Both sides have the same set of values.
(<~>) :: (Eq a, Show a) => a -> a -> Prop
x <~> y = relate (\xs ys -> xs `within` ys && ys `within` xs) x y

--- The left side has every value of the right. It may have infinitely many
--- more, if a depth-first search reaches those of the right.
(~>) :: (Eq a, Show a) => a -> a -> Prop
x ~> y = verdict (null missing) ["missing: " ++ describe missing]
  where missing = [ value | value <- valuesOf y, not (possibly (x == value)) ]

--- `~>` with its sides swapped.
(<~) :: (Eq a, Show a) => a -> a -> Prop
x <~ y = y ~> x

--- Both sides have the same values, each equally often.
(<~~>) :: (Eq a, Show a) => a -> a -> Prop
x <~~> y = relate (\xs ys -> length xs == length ys && null (xs \\ ys)) x y

--- Two operations are equivalent in every context. This only states the claim:
--- testing it is an error, since nothing is known of the operations' type here.
(<=>) :: a -> a -> Prop
_ <=> _ = error "(<=>) cannot be tested; compare applications with (<~>)"

-- The values of one expression ------------------------------------------------

examine :: Show a => ([a] -> Bool) -> a -> Prop
examine acceptable x = verdict (acceptable xs) ["found: " ++ describe xs]
  where xs = valuesOf x

possibly :: Bool -> Bool
possibly condition = not (isFail (solve condition))

--- The expression has exactly one value, which satisfies the predicate.
is :: Show a => a -> (a -> Bool) -> Prop
is x p = examine (\xs -> length xs == 1 && all (possibly . p) xs) x

--- All values of the expression satisfy the predicate.
isAlways :: Show a => a -> (a -> Bool) -> Prop
isAlways x p = examine (all (possibly . p)) x

--- Some value of the expression satisfies the predicate. The search stops at
--- the first that does.
isEventually :: Show a => a -> (a -> Bool) -> Prop
isEventually x p = verdict (possibly (p $!! x)) ["found: " ++ describe (valuesOf x)]

--- The condition has exactly one value, which is `True`.
uniquely :: Bool -> Prop
uniquely condition = condition `is` id

--- All values of the condition are `True`.
always :: Bool -> Prop
always condition = condition `isAlways` id

--- Some value of the condition is `True`. The search stops there.
eventually :: Bool -> Prop
eventually condition = condition `isEventually` id

--- The expression has no value. The search stops at the first.
failing :: Show a => a -> Prop
failing x = verdict (null first) ["found: " ++ describe first]
  where first = maybeToList (oneValue x)

--- The expression has a value. The search stops at the first.
successful :: Show a => a -> Prop
successful x = verdict (not (isFail x)) ["found: no value"]

--- The expression has exactly one value.
deterministic :: Show a => a -> Prop
deterministic x = x `is` const True

--- The expression has exactly this many different values.
(#) :: (Eq a, Show a) => a -> Int -> Prop
x # n = examine ((== n) . length . nub) x

--- The expression has fewer than this many different values.
(#<) :: (Eq a, Show a) => a -> Int -> Prop
x #< n = examine ((< n) . length . nub) x

--- The expression has more than this many different values.
(#>) :: (Eq a, Show a) => a -> Int -> Prop
x #> n = examine ((> n) . length . nub) x

-- Choosing the tests ----------------------------------------------------------

--- Tests a property only where a precondition can be `True`.
(==>) :: Bool -> Prop -> Prop
condition ==> property =
  if possibly condition then property else Prop [Test Undef [] []]

--- Tests a property on every value of an expression.
for :: Show a => a -> (a -> Prop) -> Prop
for x property = forAll (valuesOf x) property

--- Tests a property on every element of a list, which may be infinite.
forAll :: Show a => [a] -> (a -> Prop) -> Prop
forAll xs property = Prop (diagonal (map testsOn xs))
  where testsOn x = [ Test result (show x : arguments) labels
                    | Test result arguments labels <- tests (property x) ]

tests :: Prop -> [Test]
tests (Prop list) = list

--- Any value that satisfies a predicate, found by narrowing.
solutionOf :: Data a => (a -> Bool) -> a
solutionOf p = p x &> x where x free

--- All values of an expression.
valuesOf :: a -> [a]
valuesOf x = allValues x

-- Statistics ------------------------------------------------------------------

--- Attaches a label to every test, so that a runner can count them.
label :: String -> Prop -> Prop
label name property =
  Prop [ Test result arguments (name : labels)
       | Test result arguments labels <- tests property ]

--- Attaches a label if the condition holds.
classify :: Bool -> String -> Prop -> Prop
classify condition name property =
  if condition then label name property else property

--- Attaches the label `trivial` if the condition holds.
trivial :: Bool -> Prop -> Prop
trivial condition property = classify condition "trivial" property

--- Attaches a value as a label.
collect :: Show a => a -> Prop -> Prop
collect x property = label (show x) property

--- Attaches a value as a label, after a name.
collectAs :: Show a => String -> a -> Prop -> Prop
collectAs name x property = label (name ++ ": " ++ show x) property

-- Actions ---------------------------------------------------------------------

--- The action gives this result.
returns :: (Eq a, Show a) => IO a -> a -> PropIO
returns action expected = action `sameReturns` return expected

--- Both actions give the same result.
sameReturns :: (Eq a, Show a) => IO a -> IO a -> PropIO
sameReturns left right = PropIO $ \_ _ -> do
  x <- left
  y <- right
  return $ if x == y then Nothing
                     else Just ("left:  " ++ show x ++ "\nright: " ++ show y)

--- Evaluating the expression completely raises an error.
toError :: a -> PropIO
toError x = toIOError (return $!! x)

--- The action raises an error.
toIOError :: IO a -> PropIO
toIOError action = PropIO $ \_ _ ->
  (action >> return (Just "no error was raised")) `catch` \_ -> return Nothing
