{-# LANGUAGE FlexibleInstances #-}

--- Formulas of linear temporal logic, checked while the program runs. After
--- Volker Stolz and Frank Huch, "Runtime Verification of Concurrent Haskell".
---
--- A proposition is a name such as `"ready"`, or a name with values such as
--- `"stored(1,a)"`. One that has not been set is false.
module Test.LTL
  ( Formula(..), IsFormula(..), check
  , prop, setProp, releaseProp, setProps, releaseProps, changeProps, mark
  , Event(..), addEventListener
  ) where

import Data.List (intercalate, last)

infixr 5 `U`, `R`, `W`, `S`
infixr 4 `And`
infixr 3 `Or`
infixr 2 `Implies`
infixr 1 `Iff`

-- Where the function that mentions it is used.
type Site = Int

here :: Site
here external

-- Formulas --------------------------------------------------------------------

--- A formula as a value.
data Formula
  = Constant Bool
  | Prop String         -- ^ Its values may be variables, as in `holds(t,l)`.
  | Not Formula
  | And Formula Formula
  | Or Formula Formula
  | Implies Formula Formula
  | Iff Formula Formula
  | X Formula           -- ^ At the next step.
  | F Formula           -- ^ Now or later.
  | G Formula           -- ^ From now on.
  | U Formula Formula   -- ^ The first until the second, which must come.
  | R Formula Formula   -- ^ The second, up to and with the first if it comes.
  | W Formula Formula   -- ^ The first until the second, if that comes.
  | Y Formula           -- ^ At the step before.
  | O Formula           -- ^ Now or earlier.
  | H Formula           -- ^ Up to now.
  | S Formula Formula   -- ^ The first, ever since the second.
  | Forall [String] Formula
  | Exists [String] Formula
  | Equal String String -- ^ Of two variables or values.
  deriving (Eq, Show)

--- What can be checked: a `Formula`, or its text.
class IsFormula a where
  --- The formula as `--ltl` takes it.
  formulaText :: a -> String

instance IsFormula [Char] where
  formulaText text = text

instance IsFormula Formula where
  formulaText formula = case formula of
    Constant truth -> if truth then "true" else "false"
    Prop name      -> proposition name
    Not a          -> '!' : operand a
    And a b        -> between a "&" b
    Or a b         -> between a "|" b
    Implies a b    -> between a "->" b
    Iff a b        -> between a "<->" b
    X a            -> "X " ++ operand a
    F a            -> "F " ++ operand a
    G a            -> "G " ++ operand a
    U a b          -> between a "U" b
    R a b          -> between a "R" b
    W a b          -> between a "W" b
    Y a            -> "Y " ++ operand a
    O a            -> "O " ++ operand a
    H a            -> "H " ++ operand a
    S a b          -> between a "S" b
    Forall xs a    -> quantified "forall" xs a
    Exists xs a    -> quantified "exists" xs a
    Equal x y      -> unwords [x, "=", y]
   where
    between a operator b = unwords [operand a, operator, operand b]
    quantified word xs a
      | null xs   = formulaText a
      | otherwise = unwords (word : xs) ++ ". " ++ formulaText a

operand :: Formula -> String
operand formula = case formula of
  Constant _ -> text
  Prop _     -> text
  _          -> "(" ++ text ++ ")"
 where text = formulaText formula

-- A name is quoted, so that no text is taken for an operator.
proposition :: String -> String
proposition text = case break (== '(') text of
  (_, values@(_ : _)) | last values == ')' -> text
  _ -> '"' : concatMap escape text ++ "\""
 where escape c = if c == '"' || c == '\\' then ['\\', c] else [c]

--- Checks a formula from the next step on, under a name. The run stops when the
--- formula is violated.
check :: IsFormula a => String -> a -> IO ()
check name formula = primCheck here name (formulaText formula)

primCheck :: Site -> String -> String -> IO ()
primCheck external

-- Propositions ----------------------------------------------------------------

--- A proposition with values: `prop "stored" [1, 2]` is `"stored(1,2)"`.
prop :: Show a => String -> [a] -> String
prop name values
  | null values = name
  | otherwise   = name ++ "(" ++ intercalate "," (map show values) ++ ")"

--- Makes a proposition true until it is released.
setProp :: String -> IO ()
setProp name = primChange here [name] []

--- Makes a proposition false.
releaseProp :: String -> IO ()
releaseProp name = primChange here [] [name]

--- Sets several propositions in one step.
setProps :: [String] -> IO ()
setProps names = primChange here names []

--- Releases several propositions in one step.
releaseProps :: [String] -> IO ()
releaseProps names = primChange here [] names

--- Sets the first propositions and releases the second, all in one step. One
--- that is in both lists ends up set.
changeProps :: [String] -> [String] -> IO ()
changeProps set released = primChange here set released

--- Makes a proposition true for this one step.
mark :: String -> IO ()
mark name = primMark here name

primChange :: Site -> [String] -> [String] -> IO ()
primChange external

primMark :: Site -> String -> IO ()
primMark external

-- Listeners -------------------------------------------------------------------

--- What a thread has done. Threads and MVars are given by their numbers, as
--- formulas have them, and the first field is the thread that acts.
data Event
  = Forks Int Int
  | Ends Int
  | Creates Int Int
  | Takes Int Int
  | Puts Int Int
  | Reads Int Int
  | Changes Int [String] [String] -- ^ What was set, and what was released.
  | Marks Int String
  | Calls Int String              -- ^ Of a function that a formula names.
  | Returns Int String
  deriving (Eq, Show)

--- Performs an action after each later event, before any other thread goes on.
--- No listener hears of what a listener does.
addEventListener :: (Event -> IO ()) -> IO ()
addEventListener listener = primListen listener

primListen :: (Event -> IO ()) -> IO ()
primListen external
