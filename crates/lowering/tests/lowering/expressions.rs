//! Expressions, local declarations and lifting.

use expect_test::expect;

use crate::fixture::check;

#[test]
fn local_functions_capture_what_they_and_their_callees_use() {
    check(
        r#"
f :: Bool -> Char -> String
f flag c = outer "ab"
 where
  shared = c ? 'x'
  outer [] = []
  outer (x : xs) = inner x : outer xs
  inner x = if flag then x else shared
"#,
        expect![[r#""#]],
    );
}

#[test]
fn lambdas_and_sections() {
    check(
        r"
f :: Char -> [String -> String]
f c = [\s -> c : s, (c :), (++ [c]), fst (id, _ :: Bool)]
",
        expect![[r#""#]],
    );
}

#[test]
fn guards_of_a_case_fall_through_and_those_of_an_fcase_do_not() {
    check(
        r"
f :: Maybe Bool -> (Char, Char)
f m = ( case m of { Just b | b -> 'a'; Nothing | False -> 'b' }
      , fcase m of { Just b | b -> 'a'; _ | False -> 'b' | otherwise -> 'c' } )
",
        expect![[r#""#]],
    );
}

#[test]
fn a_do_block_calls_fail_only_for_a_pattern_that_can_fail() {
    check(
        r"
f :: MonadFail m => m (Bool, Maybe a) -> m a
f m = do
  m
  (_, x) <- m
  let y = x
  Just z <- return y
  return z
",
        expect![[r#""#]],
    );
}

#[test]
fn a_comprehension_builds_no_inner_lists() {
    check(
        r"
f :: [Maybe String] -> String
f ms = [d | Just s <- ms, c <- s, let d = c, null s]
",
        expect![[r#""#]],
    );
}

#[test]
fn records() {
    check(
        r"
data R = A { x :: Bool, y :: Char } | B { y :: Char } | C
f :: R -> [R]
f r@A { y = c } = [A { y = c }, r { y = y r }]
",
        expect![[r#""#]],
    );
}

#[test]
fn an_equation_that_has_to_hold_is_solved() {
    check(
        r"
f :: Char -> Bool -> ()
f c b | c == 'a' = ()
      | c == 'b' && not (b /== True) && (c == 'c' || b) = ()
",
        expect![[r#""#]],
    );
}

#[test]
fn an_equality_that_somebody_defined_is_still_called() {
    check(
        r"
data Loose = Loose Bool
instance Eq Loose where _ == _ = True
data Outer = Outer [Loose] deriving Eq
f :: Eq a => Outer -> a -> ()
f o a | o == o && [a] == [] = ()
",
        expect![[r#""#]],
    );
}

#[test]
fn a_default_rule_asks_whether_another_rule_applies() {
    check(
        r"
{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=defaultrules #-}
f :: Ord a => a -> [a] -> Bool
f x (y : _) | x < y = True
f'default _ _ = False
",
        expect![[r#""#]],
    );
}
