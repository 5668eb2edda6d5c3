use haldi_machine::{Mode, Options, Search};

use crate::fixture::Fixture;

fn run_in(mebibytes: usize, mode: Mode, goal: &str) -> String {
    let fixture =
        Fixture::new("deeper n = 1 + deeper (n + 1)\nsquares n = n `seq` squares (n * n)");
    fixture.run(goal, Options { mode, heap_limit: mebibytes << 20, ..Options::default() })
}

#[test]
fn a_stream_is_consumed_in_constant_space() {
    for goal in [
        "length [1 .. 300000]",
        "length [1 .. 300000] ? failed",
        "const 300000 $! and (map (> 0) [1 .. 300000])",
    ] {
        assert_eq!(run_in(1, Mode::Optimised, goal), "300000", "{goal}");
    }
}

#[test]
fn recursion_is_as_deep_as_the_heap_allows() {
    for mode in [Mode::Optimised, Mode::Debug] {
        assert_eq!(run_in(256, mode, "foldr (+) 0 [1 .. 100000]"), "5000050000");
        assert_eq!(run_in(8, mode, "deeper 0"), "<Limit(Heap(8388608))>");
    }
}

#[test]
fn open_branches_count_towards_the_heap() {
    let options = Options {
        search: Search::BreadthFirst,
        heap_limit: 16 << 20,
        max_steps: Some(100_000),
        ..Options::default()
    };
    assert_eq!(Fixture::new("c :: ()\nc = c ? c").run("c", options), "<Limit(Heap(16777216))>");
}

#[test]
fn an_integer_cannot_outgrow_the_heap() {
    assert_eq!(run_in(1, Mode::Optimised, "squares 2 :: ()"), "<Limit(IntegerSize)>");
}

#[test]
fn long_terms_are_unified_and_printed_without_recursion() {
    let nested = run_in(256, Mode::Optimised, "xs =:= [1 .. 100000] &> length xs where xs free");
    assert!(nested.ends_with(",100000]} 100000"));
}
