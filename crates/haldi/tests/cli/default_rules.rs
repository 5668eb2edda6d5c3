//! Rules written `f'default`.

use crate::sandbox::Sandbox;

const MODULE: &str = "
    //- M.curry
    {-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=defaultrules #-}

    zipped :: [a] -> [b] -> [(a, b)]
    zipped (x : xs) (y : ys) = (x, y) : zipped xs ys
    zipped'default _ _ = []

    valueOf :: (Data k, Data v) => k -> [(k, v)] -> Maybe v
    valueOf k (_ ++ [(k, v)] ++ _) = Just v
    valueOf'default _ _ = Nothing

    sign :: Int -> Int
    sign n | n > 0 = 1
    sign 0         = failed
    sign'default n | n > -5 = -1

    isUnit :: Bool -> Bool
    isUnit True = True
    isUnit'default _ = False

    constant :: Int
    constant | False = 1
    constant'default = 2

    apply2 :: (Int -> Bool) -> Int -> Int
    apply2 p n | p n = n
    apply2'default p n = apply2 p (n + 1)

    firstOr :: a -> [a] -> a
    firstOr _ (x : _) = x
    firstOr'default d [] = d
    ";

#[track_caller]
fn answers(goal: &str) -> Vec<String> {
    let found = Sandbox::new(MODULE).run(&["run", "M.curry", "-e", goal]);
    assert_eq!(found.code, Some(if found.stdout.is_empty() { 3 } else { 0 }), "{found}");
    found.stdout.lines().map(str::to_owned).collect()
}

#[test]
fn it_applies_only_where_no_pattern_and_guard_do() {
    assert_eq!(answers("zipped \"ab\" [1]"), ["[('a',1)]"]);
    assert_eq!(answers("valueOf 2 [(2,'a'),(3,'b'),(2,'c')]"), ["Just 'a'", "Just 'c'"]);
    assert_eq!(answers("map sign [1, -1]"), ["[1,-1]"]);
    assert_eq!(answers("map isUnit [True, False]"), ["[True,False]"]);
    assert_eq!(answers("constant"), ["2"]);
    assert_eq!(answers("apply2 (> 3) 0"), ["4"]);
}

#[test]
fn a_rule_that_applies_and_then_fails_still_excludes_it() {
    assert!(answers("sign 0").is_empty());
}

#[test]
fn it_has_patterns_and_guards_of_its_own() {
    assert!(answers("sign (-9)").is_empty());
    assert_eq!(answers("firstOr 1 [] + firstOr 5 [2]"), ["3"]);
}

#[test]
fn each_choice_of_an_argument_is_judged_by_itself() {
    assert_eq!(answers("valueOf (2 ? 4) [(2,'a')]"), ["Just 'a'", "Nothing"]);
}
