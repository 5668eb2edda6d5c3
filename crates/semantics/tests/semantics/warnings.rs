//! Warnings, their flags and their fixes.

use expect_test::expect;

use crate::fixture::{check_diagnostics, check_fix};

#[test]
fn missing_cases() {
    check_diagnostics(
        r#"
        data Nat = Z | S Nat
        leq :: Nat -> Nat -> Bool
        leq Z _ = True
        leq (S m) (S n) = leq m n
        name :: Int -> String
        name 0 = pick "zero"
          where pick s@(_:_) = case s of "" -> s
        guarded :: Bool -> Bool
        guarded b | b = b
        "#,
        expect![[r#"
            3 `leq Z _` warning[incomplete-patterns]: no rule matches `leq (S _) Z`
              note: Where nothing matches, the result is no value, without any message.
              fix: Add the missing cases
            6 `name 0` warning[incomplete-patterns]: no rule matches `name x with x not in {0}`
              note: Where nothing matches, the result is no value, without any message.
            7 `pick s@(_:_)` warning[incomplete-patterns]: no rule matches `pick []`
              note: Where nothing matches, the result is no value, without any message.
              fix: Add the missing cases
            7 `case` warning[incomplete-patterns]: no alternative matches `_ : _`
              note: Where nothing matches, the result is no value, without any message.
              fix: Add the missing cases
        "#]],
    );
}

#[test]
fn overlapping_rules() {
    check_diagnostics(
        "
        coin :: Int
        coin = 0
        coin = 1
        isZero :: Int -> Bool
        isZero 0 = True
        isZero _ = fcase True of { True -> True; _ -> False }
        ",
        expect![[r#"
            2 `coin` warning[overlapping-rules]: rules of `coin` overlap, so it may have several values
              3 `coin`: this rule can match as well
              note: Every rule that matches applies, not only the first. For the first alone, use `case`.
            5 `isZero 0` warning[overlapping-rules]: rules of `isZero` overlap, so it may have several values
              6 `isZero _`: this rule can match as well
              note: Every rule that matches applies, not only the first. For the first alone, use `case`.
            6 `fcase` warning[overlapping-rules]: alternatives of this `fcase` overlap, so it may have several values
              6 `_`: this alternative can match as well
              note: Every alternative that matches applies, not only the first. For the first alone, use `case`.
        "#]],
    );
}

#[test]
fn unreachable_alternatives() {
    check_diagnostics(
        "
        f :: Maybe Bool -> Bool
        f m = case m of
          Just b | b -> b
          Just b | otherwise -> b
          Just True -> False
          _ -> True
        ",
        expect![[r#"
            5 `Just True -> False` warning[unreachable-alternative]: this alternative is never reached, since earlier ones match first
              fix: Remove the alternative
        "#]],
    );
}

#[test]
fn unused_and_hidden_names() {
    check_diagnostics(
        "
        data Phantom a b = Phantom b
        f :: Bool -> Bool -> [Bool] -> Bool
        f x x unused = (x `op`) (g x)
          where
            op a _ = a
            g f = let x = f in x
            spare _ = ()
        map' :: Bool -> Bool
        map' map = map
        ",
        expect![[r#"
            1 `a` warning[unused-binding]: the parameter `a` is never used
              fix: Replace `a` with `_`
            3 `unused` warning[unused-binding]: the variable `unused` is never used
              fix: Replace `unused` with `_`
            6 `f` warning[shadowed-name]: this `f` hides an outer function of that name
              3 `f`: the one that is hidden
            6 `x` warning[shadowed-name]: this `x` hides an outer variable of that name
              3 `x`: the one that is hidden
            7 `spare` warning[unused-binding]: the function `spare` is never used
              fix: Remove `spare`
        "#]],
    );
}

#[test]
fn declarations_that_say_too_little() {
    check_diagnostics(
        "
        data T = T { a, b :: Bool }
        twice f = f . f
        class C t where
          required, other :: t
          optional :: t
          optional = required
        instance C T where
          other = T { a = True }
        instance Eq T
        ",
        expect![[r#"
            2 `twice` warning[missing-signature]: `twice` has no signature
              note: Its type is `twice :: (a -> a) -> a -> a`.
            7 `C T` warning[missing-methods]: this instance does not define `required`
              note: A call of a missing method has no value.
            8 `T { a = True }` warning[missing-fields]: this `T` gives no value for `b`
              fix: Add the missing fields
            9 `Eq T` warning[missing-methods]: this instance defines no method
              note: Defaults that call each other would never end.
        "#]],
    );
}

#[test]
fn declarations_that_say_too_much() {
    check_diagnostics(
        "
        import Data.List
        import Data.List (nub)
        import qualified Data.List as L
        import Data.Maybe as L (fromJust, fromJust)
        f :: (Eq a, Ord a, Eq b) => a -> b -> Bool -> Bool
        f x y True = x < x && y == y
        g :: ()
        g = ()
        f _ _ False = False
        ",
        expect![[r#"
            2 `Data.List` warning[repeated-import]: all of `Data.List` is imported already
              1 `Data.List`: the first time
            4 `L` warning[alias-clash]: `L` also stands for `Data.List`
              3 `L`: declared here
            4 `fromJust` warning[repeated-import]: `fromJust` is imported twice
              4 `fromJust`: the first time
              fix: Remove it here
            5 `Eq a` warning[redundant-constraint]: `Eq a` follows from `Ord a`
              fix: Remove the constraint
            9 `f` warning[disjoined-rules]: the rules of `f` do not stand together
              6 `f`: the first rule
              note: They all belong to one function. Was another name meant here?
        "#]],
    );
}

#[test]
fn flags_turn_warnings_on_and_off() {
    check_diagnostics(
        "
        {-# OPTIONS_FRONTEND -Wall -Wno-missing-signatures #-}
        {-# OPTIONS_CYMAKE -W no-incomplete-patterns #-}
        module Main (used) where
        used (map:_) = map
        spare = ()
        instance Eq (a -> b) where
          _ == _ = False
        ",
        expect![[r#"
            4 `map` warning[shadowed-import]: this `map` hides `Prelude.map`
            5 `spare` warning[unused-function]: `spare` is neither used nor exported
            6 `Eq (a -> b)` warning[orphan-instance]: this instance is in neither the module of its class nor that of its type
        "#]],
    );
    check_diagnostics(
        "
        {-# OPTIONS_FRONTEND -Wnone -Wunused-bindings -Werror #-}
        f (x:_) = ()
        ",
        expect![[r#"
            2 `x` error[unused-binding]: the variable `x` is never used
              fix: Replace `x` with `_`
        "#]],
    );
}

#[test]
fn a_declaration_with_an_error_gets_no_warning() {
    check_diagnostics(
        "
        f (x:_) = absent
        g (x:_) = not ()
        ",
        expect![[r#"
            1 `absent` error[unknown-name]: `absent` is not defined
              note: To search for a value of `absent`, declare it with `where absent free`.
              fix: Declare `absent` as a free variable
            2 `()` error[type-mismatch]: the first argument of `not` should have type `Bool`, but has type `()`
              2 `()`: expected `Bool`, found `()`
              2 `not`: `Bool` comes from here
        "#]],
    );
}

#[test]
fn missing_rules_can_be_added() {
    check_fix(
        "
        (<&>) :: [a] -> Maybe a -> Bool
        [] <&> Nothing = True -- both empty
        ",
        "Add the missing cases",
        expect![[r#"
            (<&>) :: [a] -> Maybe a -> Bool
            [] <&> Nothing = True -- both empty
            (_ : _) <&> _ = failed
            [] <&> Just _ = failed
        "#]],
    );
    check_fix(
        "
        f :: Int -> Ordering -> Bool
        f n o = case (n, o) of
          (0, LT) -> True
         where
        ",
        "Add the missing cases",
        expect![[r#"
            f :: Int -> Ordering -> Bool
            f n o = case (n, o) of
              (0, LT) -> True
              (0, EQ) -> failed
              (0, GT) -> failed
              (_, _) -> failed
             where
        "#]],
    );
    check_fix(
        "
        f :: Bool
        f = let { g True = True } in g False
        ",
        "Add the missing cases",
        expect![[r#"
            f :: Bool
            f = let { g True = True; g False = failed } in g False
        "#]],
    );
}

#[test]
fn omitted_fields_can_be_added() {
    check_fix(
        "
        data T = T { a, b, c :: Bool }
        t :: T
        t = T { b = True }
        ",
        "Add the missing fields",
        expect![[r#"
            data T = T { a, b, c :: Bool }
            t :: T
            t = T { b = True, a = _, c = _ }
        "#]],
    );
}

#[test]
fn an_unused_variable_becomes_a_wildcard() {
    check_fix(
        "
        f :: Bool -> Bool -> Bool
        f unused b = b
        ",
        "Replace",
        expect![[r#"
            f :: Bool -> Bool -> Bool
            f _ b = b
        "#]],
    );
    check_fix(
        r#"
        f :: Bool -> IO ()
        f unused = do putStr "a"
                      putStr "b"
        "#,
        "Replace",
        expect![[r#"
            f :: Bool -> IO ()
            f _      = do putStr "a"
                          putStr "b"
        "#]],
    );
}

#[test]
fn unused_declarations_can_be_removed() {
    check_fix(
        "
        f :: Bool
        f = y
          where g :: Bool -> Bool
                g True = y
                g False = y
                -- This stays.
                y = True
        ",
        "Remove",
        expect![[r#"
            f :: Bool
            f = y
              where -- This stays.
                    y = True
        "#]],
    );
    check_fix(
        "
        f :: Bool
        f = True
          where
            x = ()
        ",
        "Remove",
        expect![[r#"
            f :: Bool
            f = True
        "#]],
    );
    check_fix(
        "
        f :: Bool
        f = x where
          x, y :: Bool
          x, y free
        ",
        "Remove",
        expect![[r#"
            f :: Bool
            f = x where
              x :: Bool
              x free
        "#]],
    );
    check_fix(
        "
        f :: IO ()
        f = do
          let x = ()
          return ()
        ",
        "Remove",
        expect![[r#"
            f :: IO ()
            f = do
              return ()
        "#]],
    );
    check_fix(
        "
        f :: (Bool, Bool) -> Bool
        f p@(a, _) = a
        ",
        "Remove",
        expect![[r#"
            f :: (Bool, Bool) -> Bool
            f (a, _) = a
        "#]],
    );
    check_fix(
        "
        f :: Bool -> Bool
        f b = case b of
          _ -> True
          False -> let x = b in x
        ",
        "Remove",
        expect![[r#"
            f :: Bool -> Bool
            f b = case b of
              _ -> True
        "#]],
    );
    check_fix(
        "
        f :: (Ord a, Eq a) => a -> Bool
        f x = x < x
        ",
        "Remove",
        expect![[r#"
            f :: (Ord a) => a -> Bool
            f x = x < x
        "#]],
    );
}
