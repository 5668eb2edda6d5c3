//! Long input gives core of a proportionate size, and overflows no stack.

use haldi_core::{Body, Program};
use itertools::Itertools;

use crate::{fixture::Fixture, validity::assert_valid};

/// How many rules the module has in core, and the most parameters of any.
fn measure(text: &str) -> (usize, usize) {
    let Fixture { program, file, .. } = Fixture::new(text);
    let functions = program.functions_of(file);
    assert_valid(&program, functions.iter().copied());
    functions.into_iter().fold((0, 0), |(count, widest), id| match &program.function(id).body {
        Body::Rules(rules) => (count + rules.len(), widest.max(rules[0].patterns.len())),
        Body::Member(_) | Body::External => (count, widest),
    })
}

#[test]
fn a_long_list_stays_flat() {
    assert_eq!(measure(&format!("f :: [Int]\nf = [{}]", (0..50_000).join(","))), (1, 0));
}

#[test]
fn a_long_chain_of_operators_is_cut_into_functions() {
    let (rules, widest) = measure(&format!("f :: a -> [a]\nf x = {}[]", "x : ".repeat(50_000)));
    assert!(rules < 1_000, "{rules}");
    assert_eq!(widest, 1);
}

#[test]
fn a_long_do_block_passes_on_only_what_is_still_needed() {
    let statements = (0..2_500).map(|n| format!("  x{} <- return x{n}\n  putChar x{n}\n", n + 1));
    let (rules, widest) =
        measure(&format!("f :: Char -> IO ()\nf x0 = do\n{}", statements.format("")));
    assert!(rules < 2_600, "{rules}");
    assert_eq!(widest, 2);
}

#[test]
fn a_long_do_block_bundles_the_variables_that_are_needed_much_later() {
    let statements = (0..5_000).map(|n| format!("  x{n} <- getChar\n")).format("");
    let all = (0..5_000).map(|n| format!("x{n}")).format(", ");
    let (_, widest) = measure(&format!("f :: IO String\nf = do\n{statements}  return [{all}]"));
    assert!(widest < 200, "{widest}");
}

#[test]
fn many_rules() {
    let rules = (0..5_000).map(|n| format!("f {n} = {n}\n"));
    assert_eq!(measure(&format!("f :: Int -> Int\n{}", rules.format(""))), (5_000, 1));
}

#[test]
fn comparing_many_constructors_takes_a_rule_for_each() {
    let constructors = (0..300).map(|n| format!("C{n}")).join(" | ");
    let fixture =
        Fixture::new(&format!("data T = {constructors} deriving Eq\nf :: Bool\nf = C1 == C2"));
    assert_eq!(fixture.print(fixture.function("f")).lines().count(), 1 + 2 * 300);
}

#[test]
fn reading_many_constructors_stays_shallow() {
    let constructors = (0..5_000).map(|n| format!("C{n}")).join(" | ");
    let text = format!("data T = {constructors} deriving Read\nf :: ReadS T\nf = readsPrec 0");
    assert_eq!(measure(&text), (1, 0));
}
