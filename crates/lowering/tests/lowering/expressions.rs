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
        expect![[r#"
            f flag c = (let shared = ((?) c 'x') in (outer#1 flag shared "ab"))
            outer#1 {flag shared} [] = []
            outer#1 {flag shared} (x : xs) = ((inner#2 flag shared x) : (outer#1 flag shared xs))
            inner#2 {flag shared} x = (if flag then x else shared)
        "#]],
    );
}

#[test]
fn lambdas_and_sections() {
    check(
        r"
f :: Char -> [String -> String]
f c = [\s -> c : s, (c :), (++ [c]), fst (id, _ :: Bool)]
",
        expect![[r#"
            f c = [(<lambda>#1 c), ((:) c), (flip (++) [c]), (fst (id, (let _1 free in _1)))]
            <lambda>#1 {c} s = (c : s)
        "#]],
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
        expect![[r#"
            f m = ((case m of (Just b) -> (if b then 'a' else next); Nothing -> (if False then 'b' else fail)), (<fcase>#1 m))
            <fcase>#1 (Just b) = (if b then 'a' else fail)
            <fcase>#1 _ = (if False then 'b' else 'c')
        "#]],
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
        expect![[r#"
            f {_0} m = ((>>) (Monad _0) m ((>>=) (Monad _0) m (<do>#1 _0)))
            <do>#1 {_0} _1 = (case _1 of (_, x) -> (let y = x in ((>>=) (Monad _0) (return (Monad _0) y) (<do>#2 _0))))
            <do>#2 {_0} _1 = (case _1 of (Just z) -> (return (Monad _0) z); _ -> (fail _0 "Pattern match failed!"))
        "#]],
    );
}

#[test]
fn a_comprehension_builds_no_inner_lists() {
    check(
        r"
f :: [Maybe String] -> String
f ms = [d | Just s <- ms, c <- s, let d = c, null s]
",
        expect![[r#"
            f ms = (<generator>#1 ms)
            <generator>#1 [] = []
            <generator>#1 (_0 : _1) = (case _0 of (Just s) -> (<generator>#2 _1 s s); _ -> (<generator>#1 _1))
            <generator>#2 {_0 s} [] = (<generator>#1 _0)
            <generator>#2 {_2 s} (c : _5) = (let d = c in (if (null s) then (d : (<generator>#2 _2 s _5)) else (<generator>#2 _2 s _5)))
        "#]],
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
        expect![[r#"
            f r@(A _ c) = [(A (let _2 free in _2) c), (<update>#1 r (y#2 r))]
            <update>#1 (A _0 _) _1 = (A _0 _1)
            <update>#1 (B _) _2 = (B _2)
            y#2 (A _ _0) = _0
            y#2 (B _1) = _1
        "#]],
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
        expect![[r#"
            f c b = (if ((==) c 'a') then () else (if ((&&) (constrEq c 'b') ((&&) (not (not (constrEq b True))) ((||) ((==) c 'c') b))) then () else fail))
        "#]],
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
        expect![[r#"
            f {_0} o a = (if ((&&) ((==)#1 o o) (let _3 = [a]; _4 = [] in (if (<structural> _0) then (constrEq _3 _4) else ((==) _0 _3 _4)))) then () else fail)
            (==)#1 (Outer _0) (Outer _1) = ((==) <Eq Loose> _0 _1)
        "#]],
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
        expect![[r#"
            f {_0} x (y : _) = (if ((<) _0 x y) then True else fail)
            f {_3} _4@_ _5@_ = (if (isEmpty (set1 (<default>#1 _3) (_4, _5))) then False else fail)
            <default>#1 {_0} (_1, _2) = (f#2 _0 _1 _2)
            f#2 {_0} x (y : _) = (if ((<) _0 x y) then () else fail)
        "#]],
    );
}
