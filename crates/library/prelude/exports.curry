{-# OPTIONS_FRONTEND -Wno-incomplete-patterns --case-mode=free #-}

--- The types, classes and functions that every module sees without an import.
module Prelude
  ( -- Basic types
    Char (..), Int (..), Float (..), String
  , Bool (..), Ordering (..), Maybe (..), Either (..)
  , (&&), (||), not, otherwise, ifThenElse, maybe, either, fst, snd

    -- Functions and strictness
  , (.), ($), id, const, asTypeOf, curry, uncurry, flip, until, apply
  , seq, ($!), ($!!), ($#), ($##)
  , ensureNotFree, ensureSpine, normalForm, groundNormalForm

    -- Choice, free variables and constraints
  , (?), anyOf, failed, unknown, Data (..), (/==)
  , (=:=), (=:<=), (=:<<=), constrEq, (&), (&>), cond
  , Success, success, solve, doSolve, DET, PEVAL

    -- Comparison and enumeration
  , Eq (..), Ord (..), eqString, Bounded (..), Enum (..)

    -- Numbers
  , Num (..), Fractional (..), Real (..), Integral (..)
  , RealFrac (..), Floating (..)
  , even, odd, fromIntegral, realToFrac, (^)

    -- Lists
  , head, tail, null, (++), length, (!!), map, filter, reverse
  , foldl, foldl1, foldr, foldr1, concat, concatMap, and, or, any, all
  , iterate, repeat, replicate
  , take, drop, splitAt, takeWhile, dropWhile, span, break
  , elem, notElem, lookup, zip, zip3, zipWith, zipWith3, unzip, unzip3

    -- Characters and strings
  , ord, chr, isUpper, isLower, isAlpha, isDigit, isAlphaNum
  , isBinDigit, isOctDigit, isHexDigit, isSpace
  , lines, unlines, words, unwords

    -- Conversion to and from text
  , Show (..), ShowS, shows, showChar, showString, showParen, showTuple
  , Read (..), ReadS, reads, readParen, read, lex

    -- Monoids, functors and monads
  , Monoid (..), Functor (..), Applicative (..), Alternative (..)
  , Monad (..), MonadFail (..)
  , (<$>), (=<<), ap, liftM2, sequence, sequence_, mapM, mapM_

    -- Input, output and errors
  , IO, getChar, getLine, putChar, putStr, putStrLn, print
  , FilePath, readFile, writeFile, appendFile
  , IOError (..), userError, ioError, catch, error
  ) where

infixr 9 .
infixl 9 !!
infixl 7 *, /, `div`, `mod`, `quot`, `rem`
infixl 6 +, -
infixr 5 ++
infix  4 ==, /=, <, >, <=, >=, `elem`, `notElem`
infix  4 ===, /==, =:=, =:<=, =:<<=
infixl 4 <$, <$>, <*>, <*, *>
infixl 3 <|>
infixr 3 &&
infixr 2 ||
infixl 1 >>, >>=
infixr 1 =<<
infixr 0 ?, &, &>, $, $!, $!!, $#, $##, `seq`
