//! `ASSUME` and `TABLE` pragmas.

use expect_test::expect;

use crate::fixture::{check_diagnostics, check_errors};

#[test]
fn an_assumption_needs_no_data_instance_and_overlaps_no_rule() {
    check_diagnostics(
        "
        {-# ASSUME (+++) _ _ = _ #-}
        (+++) :: [a] -> [a] -> [a]
        [] +++ ys = ys
        (x : xs) +++ ys = x : (xs +++ ys)
        {-# TABLE one, (<+>) #-}
        one :: Int
        one = 1
        (<+>) :: Int -> Int -> Int
        x <+> y = x + y
        ",
        expect![[""]],
    );
}

#[test]
fn an_assumption_is_checked_like_a_rule() {
    check_errors(
        "
        every :: [Bool] -> Bool
        every (x : xs) = x && every xs
        {-# ASSUME every _ = 'y' #-}
        {-# ASSUME size _ = Tru #-}
        size (_ : xs) = size xs
        {-# ASSUME spin = True #-}
        spin x = spin x
        ",
        expect![[r#"
            3 `'y'` error[type-mismatch]: the result of `every` should have type `Bool`, but has type `Char`
              3 `'y'`: expected `Bool`, found `Char`
              1 `[Bool] -> Bool`: `Bool` comes from here
            4 `Tru` error[unknown-name]: `Tru` is not defined
              note: Did you mean `True`?
              fix: Change to `True`
            7 `spin x` error[different-arities]: the rules of `spin` have different numbers of arguments
              7 `spin x`: this rule has 1 argument
              6 `spin`: this rule has no arguments
        "#]],
    );
}

#[test]
fn a_pragma_that_cannot_apply_says_why() {
    check_errors(
        "
        {-# ASSUME #-}
        {-# ASSUME walk _ = (True #-}
        {-# ASSUME and _ = True #-}
        {-# TABLE #-}
        {-# TABLE wakl, Red, greet, outside #-}
        {-# ASSUME walk _ = True #-}
        {-# TABLE walk #-}
        data Colour = Red
        walk x = walk x
        greet name = putStrLn name
        outside :: Int
        outside external
        ",
        expect![[r#"
            1 `{-# ASSUME #-}` error[invalid-pragma]: `ASSUME` takes one rule
              note: Write a call and its result, as in `{-# ASSUME and _ = True #-}`.
            2 `` error[invalid-pragma]: a `)` is missing before the end
              note: Write a call and its result, as in `{-# ASSUME and _ = True #-}`.
            3 `and` error[invalid-pragma]: this module has no top-level function `and`
              note: `ASSUME` does not reach into a `where` or another module. Define the function here, and hide any import of that name.
            4 `{-# TABLE #-}` error[invalid-pragma]: `TABLE` takes the names of functions, as in `{-# TABLE path #-}`
            5 `wakl` error[invalid-pragma]: this module has no top-level function `wakl`
              note: Did you mean `walk`?
              fix: Change to `walk`
            5 `Red` error[invalid-pragma]: `TABLE` needs a top-level function, and `Red` is a constructor
            5 `greet` error[invalid-pragma]: `greet` is an IO action, so `TABLE` cannot apply to it
              note: Its effects have to happen at every call. Move its pure part to a function.
            5 `outside` error[invalid-pragma]: `TABLE` needs a function with rules, and `outside` has none
            7 `walk` error[invalid-pragma]: `walk` cannot have both `ASSUME` and `TABLE`
              note: A repeated call either assumes a result or waits for one.
        "#]],
    );
}
