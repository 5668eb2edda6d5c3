--- Functions that look behind the scenes. What they give depends on the order
--- of evaluation, so a program that uses them is no longer declarative.
module System.IO.Unsafe
  ( unsafePerformIO, trace, spawnConstraint
  , isVar, identicalVar, isGround, compareAnyTerm
  , showAnyTerm, showAnyExpression
  , readsAnyUnqualifiedTerm, readAnyUnqualifiedTerm
  ) where

import System.IO (hPutStrLn, stderr)

--- Performs an action when its result is needed.
unsafePerformIO :: IO a -> a
unsafePerformIO action = primPerform action

primPerform :: IO a -> a
primPerform external

--- Prints a message to standard error when it is evaluated, and returns the
--- second argument.
trace :: String -> a -> a
trace message x = unsafePerformIO (hPutStrLn stderr message >> return x)

--- Starts to solve a constraint, and returns the second argument. If the
--- constraint has to wait, it does so in the background.
spawnConstraint :: Bool -> a -> a
spawnConstraint external

--- Whether the argument evaluates to a variable that is free at this moment.
isVar :: Data a => a -> Bool
isVar external

--- Whether both arguments evaluate to the same free variable.
identicalVar :: Data a => a -> a -> Bool
identicalVar external

--- Whether the argument evaluates to a term without free variables.
isGround :: Data a => a -> Bool
isGround external

--- Compares any two terms, after evaluating them. Free variables come first,
--- and constructors are in the order of their declaration.
compareAnyTerm :: a -> a -> Ordering
compareAnyTerm external

--- Evaluates any term, and writes it in prefix notation, with every application
--- in parentheses.
showAnyTerm :: a -> String
showAnyTerm external

--- Writes any expression as far as it is evaluated, and evaluates none of it.
showAnyExpression :: a -> String
showAnyExpression external

--- Reads a ground term from the start of a string. Its constructors are those
--- of the Prelude and of the named modules. Nothing checks its type.
readsAnyUnqualifiedTerm :: [String] -> String -> [(a, String)]
readsAnyUnqualifiedTerm external

--- Reads a string that holds one term, as `readsAnyUnqualifiedTerm` does.
--- Anything else is an error.
readAnyUnqualifiedTerm :: [String] -> String -> a
readAnyUnqualifiedTerm modules s = case readsAnyUnqualifiedTerm modules s of
  [(term, rest)] | all isSpace rest -> term
  _ -> error "readAnyUnqualifiedTerm: the text is not one term"
