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
        expect![[r#"
            f ('a' : ('b' : [])) -1 2.0 ('c' : []) = ()
        "#]],
    );
}

#[test]
fn lazy_and_local_patterns_select_each_variable() {
    check(
        r"
f :: (Bool, Maybe Bool) -> [Bool]
f ~(a, ~(Just b)) = whole where whole@(c : _) = [a, b, c]
",
        expect![[r#"
            f _0 = (let b = (b#1 _2); a = (a#2 _0); _2 = (<pattern>#3 _0) in (let whole = [a, b, c]; c = (c#4 whole) in whole))
            b#1 (Just b) = b
            a#2 (a, _) = a
            <pattern>#3 (_, _0) = _0
            c#4 (c : _) = c
        "#]],
    );
}

#[test]
fn repeated_variables() {
    check(
        r"
f :: Data a => a -> (a, a) -> a
f x (x, x) = x
",
        expect![[r#"
            f {_0} x (_2, _3) = (if ((&) ((=:=) () x _2) ((=:=) () x _3)) then x else fail)
        "#]],
    );
}

#[test]
fn functional_patterns_are_unified_together() {
    check(
        r"
f :: Int -> [Int] -> [Int]
f x (front@(_ : _) ++ [x, 1]) | x > 0 = front
",
        expect![[r#"
            f _0 _1 = (let front, x free in (if ((&) ((=:<=) () (((++) front [x, 1]), x) (_1, _0)) ((=:<=) () ((let _4 free in _4) : (let _5 free in _5)) front)) then (if ((>) x 0) then front else fail) else fail))
        "#]],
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
        expect![[r#"
            f _ _0 (N True) = (let b = (b#1 _0) in ((let _2 = (not b) in (_2 `seq` (N _2))) : (map N#2 [])))
            b#1 (N b) = b
            N#2 _0 = (let _1 = _0 in (_1 `seq` (N _1)))
        "#]],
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
        expect![[r#"
            f n@g = (((.) g (run#1 n)) : (map id []))
            run#1 _0 = _0
        "#]],
    );
}
