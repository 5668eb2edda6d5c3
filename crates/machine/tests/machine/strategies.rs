//! The strategies on the examples of Escobar, and of Hofstedt and Metzner.

use std::collections::BTreeSet;

use expect_test::{Expect, expect};
use haldi_machine::{Event, Mode, Options, Search, Stop, Strategy};

use crate::fixture::{Fixture, PEANO, Paper};

const PROGRAM: &str = "
coin = Z
coin = S Z
double x = add x x
loop = loop
b True False _ = True
b False _ True = True
b _ True False = True
sub m Z = m
sub (S m) (S n) = sub m n
dv Z (S _) = Z
dv (S m) (S n) = S (dv (sub m n) (S n))
solve5 x (S y) (S z) w (S h) = solve5 x y (S z) w h
solve5 x Z (S z) w (S h) = solve5 x Z z w h
solve5 (S x) y Z w (S h) = solve5 x y Z w h
solve5 Z (S y) Z w (S h) = solve5 Z y Z w h
solve5 Z Z Z Z _ = True
solve5 (S _) _ Z _ Z = False
solve5 _ Z (S _) _ Z = False
solve5 Z (S _) _ Z Z = False
solve5 _ (S _) (S _) (S _) Z = False
por True _ = True
por _ True = True
por False x = x
append [] ys = ys
append (x : xs) ys = x : append xs ys
final xs | append ys [x] =:= xs = x where ys, x free
guarded (S x) | leq x Z = S Z
guarded (S x) | leq Z x = S (S Z)
guarded Z = Z
word \"no\" = 0.5
word \"now\" = 1.5
big 1 100000000000000000000 = 'a'
big 2 3 = 'b'
";

/// A machine that pauses nowhere, and counts.
#[derive(Default)]
struct Counter {
    rules: u32,
    forks: u32,
}

impl haldi_machine::Observer for Counter {
    fn pauses_at(&mut self, event: &Event) -> bool {
        self.rules += u32::from(matches!(event, Event::Rule { .. }));
        self.forks += u32::from(matches!(event, Event::Fork { .. }));
        false
    }
}

/// Each line of `expect` that starts with `>` is a goal. The counts are left out if it does not end.
#[track_caller]
fn check(search: Search, expect: Expect) {
    let (fixture, mut report) = (Fixture::new(&format!("{PEANO}{PROGRAM}")), String::new());
    // A fair search needs more than one slice of time.
    let max_steps = Some(if search == Search::Fair { 40_000 } else { 2_000 });
    for goal in expect.data().lines().filter_map(|line| line.trim().strip_prefix("> ")) {
        report += &format!("> {goal}\n");
        for strategy in Strategy::ALL {
            let options = Options { search, strategy, max_steps, ..Options::default() };
            let debug = Options { mode: Mode::Debug, ..options.clone() };
            let answers = fixture.run(goal, options.clone());
            assert_eq!(fixture.run(goal, debug.clone()), answers, "{goal}, {strategy}");
            report += &format!("{strategy}: {answers}");
            if !answers.contains("<Limit") && answers.matches(" | ").count() < 9 {
                for options in [options, debug.clone()] {
                    let collected = fixture.run(goal, Options { nursery: 0, ..options });
                    assert_eq!(collected, answers, "{goal}, {strategy}");
                }
                let (mut machine, mut counter) = (fixture.start(goal, debug), Counter::default());
                while !matches!(machine.run(&mut Paper::default(), &mut counter), Stop::Finished(_))
                {
                }
                // The goal is a rule too.
                report += &format!(" ({} steps, {} forks)", counter.rules - 1, counter.forks);
            }
            report += "\n";
        }
    }
    expect.assert_eq(&report);
}

#[test]
fn a_choice_is_shared_under_every_strategy() {
    check(
        Search::DepthFirst,
        expect![[r#"
            > double coin
            needed: Z | S (S Z) (6 steps, 1 forks)
            natural: Z | S (S Z) (6 steps, 1 forks)
            lazy: Z | S (S Z) (8 steps, 4 forks)
            innermost: Z | S (S Z) (7 steps, 4 forks)
            > let c = coin in (c, c)
            needed: (Z,Z) | (S Z,S Z) (2 steps, 1 forks)
            natural: (Z,Z) | (S Z,S Z) (2 steps, 1 forks)
            lazy: (Z,Z) | (S Z,S Z) (2 steps, 1 forks)
            innermost: (Z,Z) | (S Z,S Z) (2 steps, 1 forks)
        "#]],
    );
}

#[test]
fn the_examples_of_brooks() {
    check(
        Search::DepthFirst,
        expect![[r#"
            > leq Z loop
            needed: True (1 steps, 0 forks)
            natural: True (1 steps, 0 forks)
            lazy: True (1 steps, 1 forks)
            innermost: <Limit(Steps(2000))>
            > leq (S Z) (S (S Z))
            needed: True (2 steps, 0 forks)
            natural: True (2 steps, 0 forks)
            lazy: True (2 steps, 2 forks)
            innermost: True (2 steps, 2 forks)
            > leq x (S Z) where x free
            needed: {x=Z} True | {x=S Z} True | {x=S (S _a)} False (4 steps, 2 forks)
            natural: {x=Z} True | {x=S Z} True | {x=S (S _a)} False (4 steps, 2 forks)
            lazy: {x=Z} True | {x=S Z} True | {x=S (S _a)} False (4 steps, 2 forks)
            innermost: {x=Z} True | {x=S Z} True | {x=S (S _a)} False (4 steps, 2 forks)
            > final [Z, S Z, S (S Z)]
            needed: S (S Z) (9 steps, 4 forks)
            natural: S (S Z) (9 steps, 4 forks)
            lazy: S (S Z) (9 steps, 4 forks)
            innermost: S (S Z) | <Limit(Steps(2000))>
            > guarded (S Z)
            needed: S Z | S (S Z) (4 steps, 1 forks)
            natural: S Z | S (S Z) (4 steps, 1 forks)
            lazy: S Z | S (S Z) (4 steps, 3 forks)
            innermost: S Z | S (S Z) (4 steps, 3 forks)
        "#]],
    );
}

#[test]
fn the_examples_of_natural_narrowing() {
    check(
        Search::DepthFirst,
        expect![[r#"
            > b x (b False True True) False where x free
            needed: {x=x} True (3 steps, 4 forks)
            natural: {x=x} True (2 steps, 0 forks)
            lazy: {x=x} True (3 steps, 3 forks)
            innermost: {x=x} True (2 steps, 2 forks)
            > dv loop Z
            needed: <Limit(Steps(2000))>
            natural: <Failure> (0 steps, 0 forks)
            lazy: <Limit(Steps(2000))>
            innermost: <Limit(Steps(2000))>
            > dv x Z where x free
            needed: <Failure> (0 steps, 1 forks)
            natural: <Failure> (0 steps, 0 forks)
            lazy: <Failure> (0 steps, 1 forks)
            innermost: <Failure> (0 steps, 1 forks)
            > dv (S Z) (S Z)
            needed: S Z (3 steps, 0 forks)
            natural: S Z (3 steps, 0 forks)
            lazy: S Z (4 steps, 4 forks)
            innermost: S Z (3 steps, 3 forks)
            > solve5 x y (add Z (S (S Z))) w (S Z) where x, y, w free
            needed: {x=Z, y=S (S _a), w=Z} False | {x=x, y=S (S _a), w=S _b} False | {x=x, y=S Z, w=w} False | {x=x, y=Z, w=w} False (11 steps, 10 forks)
            natural: {x=x, y=S Z, w=w} False | {x=Z, y=S (S _a), w=Z} False | {x=x, y=S (S _a), w=S _b} False | {x=x, y=Z, w=w} False (7 steps, 3 forks)
            lazy: {x=x, y=S Z, w=w} False | {x=Z, y=S (S _a), w=Z} False | {x=x, y=S (S _a), w=S _b} False | {x=x, y=Z, w=w} False (14 steps, 11 forks)
            innermost: {x=x, y=S Z, w=w} False | {x=Z, y=S (S _a), w=Z} False | {x=x, y=S (S _a), w=S _b} False | {x=x, y=Z, w=w} False (7 steps, 4 forks)
        "#]],
    );
}

#[test]
fn natural_narrowing_keeps_the_rules_that_do_not_demand_its_position() {
    check(
        Search::Fair,
        expect![[r#"
            > por loop (id True)
            needed: True | <Limit(Steps(40000))>
            natural: True | <Limit(Steps(40000))>
            lazy: True | <Limit(Steps(40000))>
            innermost: <Limit(Steps(40000))>
            > por failed (id True)
            needed: True (2 steps, 1 forks)
            natural: True (2 steps, 1 forks)
            lazy: True (2 steps, 1 forks)
            innermost: <Failure> (0 steps, 0 forks)
        "#]],
    );
}

#[test]
fn a_negation_splits_variables_under_every_strategy() {
    let fixture = Fixture::new(
        "import Control.Search.Negation
digit :: Int -> Bool -> Bool
digit 0 True = True
digit 1 _ = True",
    );
    for strategy in Strategy::ALL {
        let run = |goal| fixture.run(goal, Options { strategy, ..Options::default() });
        let goal = "fails (digit n False) where n free";
        let answers = run(goal);
        assert!(
            answers.contains("{n=1} False") && answers.contains("/= 1} True"),
            "{strategy}: {answers}"
        );
        assert_eq!(
            run("n =/= 0 &> n =/= 1 &> fails (digit n True) where n free").matches("True").count(),
            1
        );
    }
}

#[test]
fn every_strategy_gives_the_four_answers_for_a_prefix() {
    let fixture = Fixture::new(&format!(
        "import Control.Search.Negation\n{PEANO}starts [] _ = True
starts (x : xs) (y : ys) | x =?= y = starts xs ys"
    ));
    let answers = |goal, strategy| {
        let answers = fixture.run(goal, Options { strategy, ..Options::default() });
        answers.split(" | ").map(String::from).collect::<BTreeSet<_>>()
    };
    for (goal, count) in [
        ("fails (starts xs [y :: Nat]) where xs, y free", 4),
        ("never (leq x (S Z)) where x free", 1),
        ("forall (\\x -> leq Z x)", 1),
        ("forall (\\x -> leq x (S Z))", 1),
    ] {
        let needed = answers(goal, Strategy::Needed);
        assert_eq!(needed.len(), count, "{needed:?}");
        Strategy::ALL.into_iter().for_each(|it| assert_eq!(answers(goal, it), needed, "{it}"));
    }
}

#[test]
fn a_tabled_choice_is_shared_under_every_strategy() {
    let fixture =
        Fixture::new(&format!("{PEANO}{PROGRAM}{{-# TABLE coin #-}}\n{{-# TABLE double #-}}"));
    for strategy in Strategy::ALL {
        let answers = fixture.run("double coin", Options { strategy, ..Options::default() });
        assert_eq!(answers, "Z | S (S Z)", "{strategy}");
    }
}

#[test]
fn literals_control_and_infinite_data() {
    check(
        Search::DepthFirst,
        expect![[r#"
            > word w where w free
            needed: {w="no"} 0.5 | {w="now"} 1.5 (4 steps, 1 forks)
            natural: {w="no"} 0.5 | {w="now"} 1.5 (4 steps, 1 forks)
            lazy: {w="no"} 0.5 | {w="now"} 1.5 (4 steps, 1 forks)
            innermost: {w="no"} 0.5 | {w="now"} 1.5 (4 steps, 1 forks)
            > big x y where x, y free
            needed: {x=1, y=100000000000000000000} 'a' | {x=2, y=3} 'b' (2 steps, 1 forks)
            natural: {x=1, y=100000000000000000000} 'a' | {x=2, y=3} 'b' (2 steps, 1 forks)
            lazy: {x=1, y=100000000000000000000} 'a' | {x=2, y=3} 'b' (2 steps, 1 forks)
            innermost: {x=1, y=100000000000000000000} 'a' | {x=2, y=3} 'b' (2 steps, 1 forks)
            > big 2 100000000000000000000
            needed: <Failure> (0 steps, 0 forks)
            natural: <Failure> (0 steps, 0 forks)
            lazy: <Failure> (0 steps, 1 forks)
            innermost: <Failure> (0 steps, 1 forks)
            > (False && loop, True || loop, Z ? failed)
            needed: (False,True,Z) (2 steps, 1 forks)
            natural: (False,True,Z) (2 steps, 1 forks)
            lazy: (False,True,Z) (2 steps, 1 forks)
            innermost: (False,True,Z) (2 steps, 1 forks)
            > take 2 (iterate S Z)
            needed: [Z,S Z] (12 steps, 0 forks)
            natural: [Z,S Z] (12 steps, 0 forks)
            lazy: [Z,S Z] (12 steps, 0 forks)
            innermost: <Limit(Steps(2000))>
            > let zs = Z : zs in take 2 zs
            needed: [Z,Z] (10 steps, 0 forks)
            natural: [Z,Z] (10 steps, 0 forks)
            lazy: [Z,Z] (10 steps, 0 forks)
            innermost: <Limit(Loop)>
            > mapM_ (\c -> putChar c >> putChar c) "a"
            needed: aa (13 steps, 0 forks)
            natural: aa (13 steps, 0 forks)
            lazy: aa (13 steps, 0 forks)
            innermost: aa (13 steps, 0 forks)
        "#]],
    );
}
