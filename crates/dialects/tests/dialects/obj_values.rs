use haldi_dialects::Dialect;

use crate::fixture::{answers, example, read};

const NUMBERS: &str = "sort Nat . op 0 : -> Nat . op s : Nat -> Nat . vars X Y : Nat .";

#[track_caller]
fn check(declarations: &str, goal: &str, expected: &[&str]) {
    let document = read(Dialect::Obj, &format!("obj M is {NUMBERS} {declarations} endo"));
    assert_eq!(answers(&*document, goal), expected);
}

#[test]
fn every_equation_that_matches_applies_and_an_argument_is_chosen_once() {
    let module = "op coin : -> Nat . op _+_ : Nat Nat -> Nat . op double : Nat -> Nat .
        eq coin = 0 . eq coin = s(0) . eq double(X) = X + X .
        eq 0 + Y = Y . eq s(X) + Y = s(X + Y) .";
    check(module, "double(coin)", &["0", "s(s(0))"]);
    check(module, "coin + coin", &["0", "s(0)", "s(s(0))"]);
}

#[test]
fn arguments_are_evaluated_only_when_needed() {
    let document = read(Dialect::Obj, &example("streams.obj"));
    assert_eq!(answers(&*document, "second(from(s(0)))"), ["s(0)"]);
}

#[test]
fn a_stuck_call_is_no_value_but_an_equation_can_match_it() {
    let module = "ops p q : Nat -> Nat . eq p(s(X)) = X . eq q(q(X)) = X .";
    check(module, "s(p(0))", &["No equation applies to `s(p(0))`."]);
    check(module, "q(q(0))", &["0"]);
}

#[test]
fn constructors_may_have_equations() {
    let module = "op p : Nat -> Nat . eq s(p(X)) = X . eq p(s(X)) = X .";
    check(module, "s(p(p(0)))", &["p(0)"]);
}

#[test]
fn overlapping_equations_that_agree_cost_no_search_and_a_result_may_be_deep() {
    let module = format!(
        "obj M is {NUMBERS} op _+_ : Nat Nat -> Nat . op power : Nat -> Nat .
        eq X + 0 = X . eq 0 + Y = Y . eq s(X) + Y = s(X + Y) . eq X + s(Y) = s(X + Y) .
        eq power(0) = s(0) . eq power(s(X)) = power(X) + power(X) . endo"
    );
    let number = |it: usize| format!("{}0{}", "s(".repeat(it), ")".repeat(it));
    let found = answers(&*read(Dialect::Obj, &module), &format!("power({})", number(13)));
    assert!(found == [number(1 << 13)]);
}

#[test]
fn a_module_may_have_truth_values_of_its_own() {
    let equations = "op even : Nat -> Bool . eq even(s(s(X))) = even(X) .";
    let usual = format!("sort Bool . ops true false : -> Bool . {equations} eq even(0) = true .");
    check(&usual, "even(s(s(0)))", &["true"]);
    let own = format!("sort Bool . ops tt ff : -> Bool . {equations} eq even(0) = tt .");
    check(&own, "even(s(s(0)))", &["tt"]);
}

#[test]
fn line_ends_and_comments_do_not_matter() {
    for line_end in ["\r\n", "\r", " --- note\n", " ***( a (long)\n note )\n"] {
        let text = example("sorting.maude").replace(" .\n", &format!(" .{line_end}"));
        let document = read(Dialect::Obj, &text);
        assert_eq!(answers(&*document, "sorted(s 0 : 0 : nil)"), ["0 : s 0 : nil"]);
    }
}
