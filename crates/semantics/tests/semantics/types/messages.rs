//! The labels, notes and fixes of type errors.

use expect_test::expect;

use crate::fixture::{check_errors, check_fix};

#[test]
fn a_mismatch_says_where_both_types_come_from() {
    check_errors(
        r#"
        greet :: Int -> String
        greet age = "You are " ++ age
        initial name = let first = head name in (first == 'a', not first)
        "#,
        expect![[r#"
            2 `age` error[type-mismatch]: the right operand of `++` should have type `String`, but has type `Int`
              2 `age`: expected `String`, found `Int`
              2 `++`: `String` comes from here
              1 `Int -> String`: `Int` comes from here
            3 `first` error[type-mismatch]: the first argument of `not` should have type `Bool`, but has type `Char`
              3 `first`: expected `Bool`, found `Char`
              3 `not`: `Bool` comes from here
              3 `'a'`: `Char` comes from here
        "#]],
    );
}

#[test]
fn a_rule_that_defies_its_signature_lines_later_is_reported_at_its_head() {
    check_errors(
        r#"
        describe :: Int -> String
        describe n =
          if n > 0
            then 'y'
            else 'n'
        "#,
        expect![[r#"
            2 `describe n =` error[type-mismatch]: `describe` should have type `Int -> String`, but its rule has type `a -> Char`
              4 `'y'`: the result of `describe` should have type `String`, but has type `Char`
              1 `Int -> String`: `String` comes from here
            5 `'n'` error[type-mismatch]: the result of `describe` should have type `String`, but has type `Char`
              5 `'n'`: expected `String`, found `Char`
              1 `Int -> String`: `String` comes from here
        "#]],
    );
}

#[test]
fn the_wrong_number_of_arguments() {
    check_errors(
        r#"
        few = length (map not)
        many = print length "abc"
        short :: Int -> Int -> Int
        short x = x
        "#,
        expect![[r#"
            1 `map not` error[too-few-arguments]: `map` lacks 1 argument
              1 `map not`: expected `[a]`, found `[Bool] -> [Bool]`
              1 `length`: `[a]` comes from here
              1 `map`: `[Bool] -> [Bool]` comes from here
            2 `print` error[missing-instance]: there is no instance `Show ([a] -> Int)`
              2 `print`: `print` needs `Show ([a] -> Int)`
              2 `length`: `[a] -> Int` comes from here
              note: This type is a function. Has a call been given too few or too many arguments?
            2 `print length "abc"` error[too-many-arguments]: `print` takes 1 argument, but is given 2
              2 `print`: `IO ()` comes from here, and is no function
              note: Is an operator, a comma or a pair of brackets missing?
            4 `x` error[type-mismatch]: the result of `short` should have type `Int -> Int`, but has type `Int`
              4 `x`: expected `Int -> Int`, found `Int`
              3 `Int -> Int -> Int`: `Int -> Int` comes from here
              note: The type of `short` has 1 more parameter than its rules.
        "#]],
    );
}

#[test]
fn habits_from_haskell() {
    check_errors(
        "
        next :: Integer -> Integer
        next n = n + 1
        mean :: [Int] -> Int
        mean xs = foldr (+) 0 xs / length xs
        ",
        expect![[r#"
            1 `Integer -> Integer` error[missing-constraint]: the signature of `next` lacks the constraint `Num Integer`
              2 `+`: `+` needs `Num Integer`
              note: No type `Integer` is in scope, so this is a type variable. Curry's `Int` is unbounded already.
            4 `/` error[missing-instance]: there is no instance `Fractional Int`
              4 `/`: `/` needs `Fractional Int`
              3 `[Int] -> Int`: `Int` comes from here
              note: Divide whole numbers with `div`, or convert one with `fromInt`.
        "#]],
    );
}

#[test]
fn why_a_type_has_no_data_instance() {
    check_errors(
        "
        data Action = Action (Int -> Int)
        guess :: Action
        guess = x where x free
        ",
        expect![[r#"
            3 `x` error[missing-instance]: there is no instance `Data Action`
              3 `x`: the free variable `x` needs `Data Action`
              2 `Action`: `Action` comes from here
              note: `Action` has no `Data` instance, because it has a function in a field.
        "#]],
    );
}

#[test]
fn two_types_of_one_name() {
    check_errors(
        "
        import qualified Other
        data T = T
        t :: T
        t = Other.T
        --- Other.curry
        data T = T
        ",
        expect![[r#"
            4 `Other.T` error[type-mismatch]: the result of `t` should have type `T`, but has type `T`
              4 `Other.T`: expected `T`, found `T`
              3 `T`: `T` comes from here
              note: `Main` and `Other` each have their own `T`.
        "#]],
    );
}

#[test]
fn adds_a_constraint() {
    let title = "Add the constraint";
    check_fix(
        "f :: (a -> a) -> a -> Bool\nf g x = g x == x",
        title,
        expect![[r#"
        f :: Eq a => (a -> a) -> a -> Bool
        f g x = g x == x
    "#]],
    );
    check_fix(
        "f :: (a -> Bool)\nf x = x == x",
        title,
        expect![[r#"
        f :: Eq a => (a -> Bool)
        f x = x == x
    "#]],
    );
    check_fix(
        "f :: Eq a => a -> String\nf x = show (x == x, x)",
        title,
        expect![[r#"
        f :: (Eq a, Show a) => a -> String
        f x = show (x == x, x)
    "#]],
    );
    check_fix(
        "f :: (Eq a) => a -> a\nf x | x == x = _",
        title,
        expect![[r#"
        f :: (Eq a, Data a) => a -> a
        f x | x == x = _
    "#]],
    );
    check_fix(
        "data B a = B a\ninstance Eq (B a) where B x == B y = x == y",
        title,
        expect![[r#"
        data B a = B a
        instance Eq a => Eq (B a) where B x == B y = x == y
    "#]],
    );
}

#[test]
fn derives_a_class() {
    check_fix(
        "data T = A | B -- two\nf = show A",
        "Derive",
        expect![[r#"
        data T = A | B deriving Show -- two
        f = show A
    "#]],
    );
    check_fix(
        "data T = A deriving Eq\nf = show A",
        "Derive",
        expect![[r#"
        data T = A deriving (Eq, Show)
        f = show A
    "#]],
    );
    check_fix(
        "data T = A deriving ()\nf = show A",
        "Derive",
        expect![[r#"
            data T = A deriving (Show)
            f = show A
        "#]],
    );
    check_fix(
        "data T = A deriving (Show, Ord)",
        "Derive",
        expect![[r#"
        data T = A deriving (Show, Ord, Eq)
    "#]],
    );
}

#[test]
fn enables_an_extension() {
    check_fix(
        "class C a\ninstance C String",
        "Add `{-#",
        expect![[r#"
        {-# LANGUAGE FlexibleInstances #-}
        class C a
        instance C String
    "#]],
    );
}
