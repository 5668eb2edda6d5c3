//! Answers that follow from two papers: del Vado Vírseda's on overlapping definitional trees, and
//! Julián Iranzo's on refined ones.

use expect_test::{Expect, expect};
use itertools::Itertools;

use crate::sandbox::Sandbox;

const MODULE: &str = "
    //- P.curry
    data Nat = Z | S Nat

    plus :: Nat -> Nat -> Nat
    plus x Z     = x
    plus x (S y) = S (plus x y)

    coin :: Nat
    coin = Z
    coin = S Z

    double :: Nat -> Nat
    double x = plus x x

    ins :: Int -> [Int] -> [Int] -> Bool
    ins x []     zs | zs =:= [x] = True
    ins x (y:ys) zs | zs =:= x : y : ys = True
    ins x (y:ys) zs | ins x ys us =:= True & zs =:= y : us = True where us free

    bothZero :: Nat -> Nat -> Bool
    bothZero Z Z = True

    loop :: Nat
    loop = loop
";

/// Every search order must give the same answers.
#[track_caller]
fn check(goal: &str, expect: Expect) {
    let sandbox = Sandbox::new(MODULE);
    let outputs = ["dfs", "bfs", "fair"].map(|order| {
        let arguments = ["run", "P.curry", "-e", goal, "--search", order, "--max-steps", "100000"];
        sandbox.run(&arguments).unexplained()
    });
    expect.assert_eq(outputs.iter().all_equal_value().unwrap());
}

#[test]
fn a_shared_choice_is_made_once() {
    check(
        "double coin =:= n where n free",
        expect![[r#"
        {n=Z} True
        {n=S (S Z)} True
        exit 0
    "#]],
    );
}

#[test]
fn unification_binds_a_variable_without_enumerating_its_values() {
    check(
        "plus x (S Z) =:= z where x, z free",
        expect![[r#"
        {x=x, z=S x} True
        exit 0
    "#]],
    );
}

#[test]
fn rules_with_the_same_patterns_all_apply() {
    check(
        "ins 1 [2,3] zs where zs free",
        expect![[r#"
        {zs=[1,2,3]} True
        {zs=[2,1,3]} True
        {zs=[2,3,1]} True
        exit 0
    "#]],
    );
}

#[test]
fn rules_with_the_same_patterns_share_a_leaf() {
    let tree = Sandbox::new(MODULE).run(&["tree", "P.curry", "ins", "--format", "json"]);
    let tree: serde_json::Value = serde_json::from_str(&tree.stdout).unwrap();
    let leaves = tree["children"].as_array().unwrap().iter().map(|leaf| &leaf["lines"]);
    assert_eq!(leaves.format(" ").to_string(), "[15] [16,17]");
}

#[test]
fn the_occurs_check_looks_through_constructors_only() {
    check(
        "x =:= S x where x free",
        expect![[r#"
        ! No value: every branch failed.
        exit 3
    "#]],
    );
    check(
        "x =:= S (const Z x) where x free",
        expect![[r#"
        {x=S Z} True
        exit 0
    "#]],
    );
}

/// A refined tree demands both arguments at once. Forcing both before testing either would loop.
#[test]
fn an_argument_is_tested_before_the_next_is_forced() {
    check(
        "bothZero (S Z) loop",
        expect![[r#"
        ! No value: every branch failed.
        exit 3
    "#]],
    );
}
