use expect_test::{Expect, expect};
use haldi_rewriting::{missing_cases, overlaps, unreachable_alternatives};

use crate::fixture::{family, rules, show_missing};

#[track_caller]
fn check(text: &str, expected: Expect) {
    let rules = rules(text);
    let missing = missing_cases(&rules, family, 4);
    let mut cases: Vec<_> = missing.cases.iter().map(|it| show_missing(&it.patterns)).collect();
    cases.extend(missing.truncated.then(|| "...".to_owned()));
    let overlaps: Vec<_> = overlaps(&rules).iter().map(|it| (it.earlier, it.later)).collect();
    let unreachable = unreachable_alternatives(&rules, |_| false, family);
    let cases = cases.join(" ");
    expected.assert_eq(&format!("missing [{cases}] overlap {overlaps:?} dead {unreachable:?}"));
}

#[test]
fn constructors() {
    check("Z_ S_Z S_S_", expect!["missing [] overlap [] dead []"]);
    check("._ :__:__", expect!["missing [:__.] overlap [] dead []"]);
    check("T F _", expect!["missing [] overlap [(0, 2)] dead [2]"]);
}

#[test]
fn literals_are_never_exhausted() {
    check("0 1 0", expect!["missing [[^01]] overlap [(0, 2)] dead [2]"]);
    check("0 1 _", expect!["missing [] overlap [(0, 2)] dead []"]);
}

#[test]
fn the_children_of_an_or_node_cover_for_each_other() {
    check("T_ _T FF", expect!["missing [] overlap [(0, 1)] dead []"]);
    check("T_ _T", expect!["missing [FF] overlap [(0, 1)] dead []"]);
    check("TF_ F_T _TF", expect!["missing [TTT FFF] overlap [] dead []"]);
}

#[test]
fn guards_that_can_fail_keep_later_alternatives_reachable() {
    assert_eq!(unreachable_alternatives(&rules("_ T _ F"), |index| index == 0, family), [3]);
}

#[test]
fn a_long_string_gives_its_shortest_missing_cases() {
    let text = ":a".repeat(50_000) + ".";
    check(&text, expect!["missing [. :[^a]_ :a. :a:[^a]_ ...] overlap [] dead []"]);
    check(&format!("{text} _ {text}"), expect!["missing [] overlap [(0, 1), (0, 2)] dead [2]"]);
}

#[test]
fn exponential_work_is_given_up() {
    let rule = |at: usize| format!("{0}T{1}{0}T{1} ", "_".repeat(at), "_".repeat(39 - at));
    let rules = rules(&((0..40).map(rule).collect::<String>() + "_"));
    let missing = missing_cases(&rules, family, 4);
    assert!(missing.truncated && missing.cases.is_empty());
    assert_eq!(unreachable_alternatives(&rules, |_| false, family), []);
}
