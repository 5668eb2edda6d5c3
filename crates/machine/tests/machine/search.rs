use expect_test::expect;
use haldi_machine::{Mode, Options, Search, Stop};
use itertools::Itertools;

use crate::fixture::{Fixture, PEANO, Paper, check, check_with};

const CHOICES: &str = "
import Control.Search.Unsafe
coin = 0 ? 1
double x = x + x
from n = from (n + 1) ? n
spin n = spin n
count n = if n == 0 then 'c' else count (n - 1)
insert x ys = x : ys
insert x (y : ys) = y : insert x ys
permute = foldr insert []
";

#[test]
fn narrowing_binds_only_what_is_needed() {
    check(
        PEANO,
        expect![[r#"
            leq x (S Z) where x free ==> {x=Z} True | {x=S Z} True | {x=S (S _a)} False
            add x y =:= S Z where x, y free ==> {x=Z, y=S Z} True | {x=S Z, y=Z} True
            x =:= S x where x free ==> <Failure>
            x =:= S (const Z x) where x free ==> {x=S Z} True
            x =:= S (add Z x) where x free ==> <Failure>
        "#]],
    );
}

#[test]
fn choice_is_at_call_time_in_every_order() {
    let fixture = Fixture::new(CHOICES);
    for search in [Search::DepthFirst, Search::BreadthFirst, Search::Fair] {
        assert_eq!(fixture.run_every_way("double coin", search), "0 | 2");
    }
}

#[test]
fn every_order_finds_the_same_answers() {
    let fixture = Fixture::new(CHOICES);
    let answers = |search| {
        let answers =
            fixture.run_every_way("let shared = double 2 in permute [1, shared, 3]", search);
        let mut answers: Vec<String> = answers.split(" | ").map(str::to_owned).collect();
        answers.sort();
        answers
    };
    assert_eq!(answers(Search::DepthFirst).len(), 6);
    assert_eq!(answers(Search::BreadthFirst), answers(Search::DepthFirst));
    assert_eq!(answers(Search::Fair), answers(Search::DepthFirst));
}

#[test]
fn breadth_first_passes_an_endless_branch_of_forks() {
    check_with(
        Search::BreadthFirst,
        CHOICES,
        expect![[r#"
            from 0 ==> 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9
            oneValue (from 7) ==> Just 7
        "#]],
    );
}

/// After section 3.2 of Tolmach and Antoy, whose `letrec` would give the value only once.
#[test]
fn a_left_recursive_choice_has_endless_values_but_none_depth_first() {
    let fixture = Fixture::new("ones :: Int\nones = ones ? 1");
    for search in [Search::BreadthFirst, Search::Fair] {
        assert_eq!(fixture.run_every_way("ones", search), ["1"; 10].join(" | "));
    }
    let options = Options { max_steps: Some(10_000), ..Options::default() };
    assert_eq!(fixture.run("ones", options), "<Limit(Steps(10000))>");
}

#[test]
fn fair_search_passes_a_branch_that_never_forks() {
    let fixture = Fixture::new(CHOICES);
    for mode in [Mode::Debug, Mode::Optimised] {
        let options = Options {
            search: Search::Fair,
            mode,
            max_steps: Some(5_000_000),
            ..Options::default()
        };
        let run = |goal| fixture.run(goal, options.clone());
        assert_eq!(run("count (-1) ? count 50000 ? 'a'"), "'a' | 'c' | <Limit(Steps(5000000))>");
        assert_eq!(run("allValues (count 50000 ? 'd') ? \"a\""), r#""a" | "cd""#);
    }
}

#[test]
fn encapsulated_search_nests_and_leaves_no_trace() {
    check(
        CHOICES,
        expect![[r#"
            allValues (allValues (coin + coin) ? []) ==> [[0,1,1,2],[]]
            let c = coin in (allValues c, c) ==> ([0,1],0) | ([0,1],1)
            allValues (let x free in (x, x, x =:= 'a' ? True)) ==> [('a','a',True),(_a,_a,True)]
            map ($ 1) (allValues ((+) (double 1) ? negate)) ==> [3,-1]
            oneValue (permute [1, 2, 3]) ==> Just [3,2,1]
        "#]],
    );
}

#[test]
fn encapsulated_search_waits_for_variables_from_outside() {
    check(
        CHOICES,
        expect![[r#"
            allValues (not b) where b free ==> <Suspension>
            allValues (not b) =:= r & b =:= True where b, r free ==> {b=True, r=[False]} True
            allValues (0 ? n + 1) =:= r & n =:= 1 where n, r free ==> {n=1, r=[0,2]} True
            allValues (let n free in n + 1) ==> <Suspension>
            rewriteAll (not b ? True) where b free ==> {b=b} [True]
        "#]],
    );
}

#[test]
fn a_wide_fair_search_finds_every_answer_and_passes_endless_branches() {
    let fixture = Fixture::new(
        "
bits :: Int -> Int
bits n = if n == 0 then 0 else 2 * bits (n - 1) + (0 ? 1)
rare :: Int -> Int
rare n | n `mod` 3001 == 7 = n
loop :: Int -> Int
loop n = loop (n + 1)
path :: Int -> Int
path n | n == 5000 = loop 0
       | otherwise = if n == 12345 then n else path (2 * n) ? path (2 * n + 1)
",
    );
    let answers = |search| {
        let found = fixture.run_every_way("rare (bits 14)", search);
        found.split(" | ").map(str::to_owned).sorted().collect_vec()
    };
    assert_eq!(answers(Search::Fair), answers(Search::DepthFirst));

    let options =
        Options { search: Search::Fair, max_steps: Some(5_000_000), ..Options::default() };
    let mut machine = fixture.start("path 1", options);
    while machine.run(&mut Paper::default(), &mut ()) == Stop::Heartbeat {}
    assert_eq!(machine.answer().as_deref(), Some("12345"));
}

#[test]
fn branches_that_make_no_call_still_use_up_the_steps() {
    let fixture = Fixture::new(
        "
data T = A | B
twice A = A
twice A = A
nested :: Int -> T
nested n = if n == 0 then A else twice (nested (n - 1))
",
    );
    for mode in [Mode::Optimised, Mode::Debug] {
        let options = Options { mode, max_steps: Some(5000), ..Options::default() };
        assert_eq!(fixture.run("case nested 60 of B -> True", options), "<Limit(Steps(5000))>");
    }
}
