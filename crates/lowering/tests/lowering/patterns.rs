//! Patterns that core does not have.

use expect_test::expect;

use crate::fixture::check;

#[test]
fn literals() {
    check(
        r#"
f :: String -> Int -> Float -> [Char] -> ()
f "ab" (-1) 2 ['c'] = ()
"#,
        expect![[r#""#]],
    );
}

#[test]
fn lazy_and_local_patterns_select_each_variable() {
    check(
        r"
f :: (Bool, Maybe Bool) -> [Bool]
f ~(a, ~(Just b)) = whole where whole@(c : _) = [a, b, c]
",
        expect![[r#""#]],
    );
}

#[test]
fn repeated_variables() {
    check(
        r"
f :: Data a => a -> (a, a) -> a
f x (x, x) = x
",
        expect![[r#""#]],
    );
}

#[test]
fn functional_patterns_are_unified_together() {
    check(
        r"
f :: Int -> [Int] -> [Int]
f x (front@(_ : _) ++ [x, 1]) | x > 0 = front
",
        expect![[r#""#]],
    );
}

#[test]
fn a_newtype_is_matched_lazily_and_built_strictly() {
    check(
        r"
newtype N = N Bool
f :: N -> N -> N -> [N]
f (N _) (N b) (N True) = N (not b) : map N []
",
        expect![[r#""#]],
    );
}

#[test]
fn a_newtype_of_a_function_is_erased() {
    check(
        r"
type Step = Bool -> Bool
newtype N = N { run :: Step }
f :: N -> [N]
f n@(N g) = N (g . run n) : map N []
",
        expect![[r#""#]],
    );
}
