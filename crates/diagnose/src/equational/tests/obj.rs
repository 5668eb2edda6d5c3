use expect_test::{Expect, expect};

use super::{Fixture, budget};

const SIGNATURE: &str = "sorts Nat List . op 0 : -> Nat . op s : Nat -> Nat . op nil : -> List .
    op cons : Nat List -> List . vars X Y : Nat . vars L K : List .";
const PLUS: &str = "op _+_ : Nat Nat -> Nat .; eq 0 + Y = Y .; eq s(X) + Y = s(X + Y) .";
const EVEN: &str = "op even : Nat -> Bool .; eq even(0) = true .; eq even(s(X)) = not even(X) .";
const SORT: &str =
    "op le : Nat Nat -> Bool .; op ins : Nat List -> List .; op isort : List -> List .
    ; eq le(0, Y) = true .; eq le(s(X), 0) = false .; eq le(s(X), s(Y)) = le(X, Y) .
    ; eq ins(X, nil) = cons(X, nil) .; ceq ins(X, cons(Y, L)) = cons(X, cons(Y, L)) if le(X, Y) .
    ; eq ins(X, cons(Y, L)) = cons(Y, ins(X, L)) [owise] .
    ; eq isort(nil) = nil .; eq isort(cons(X, L)) = ins(X, isort(L)) .";

/// A `;` starts a line.
fn module(statements: &str) -> String {
    format!(
        "obj M is {SIGNATURE}\n  {}\nendo\n",
        statements.replace("\n    ;", ";").replace("; ", "\n  ")
    )
}

fn fixture(program: &str, specification: &str) -> Fixture {
    Fixture::new("obj", &module(program), Some(&module(specification)))
}

/// Shows the findings and the correction, which must leave nothing to find.
fn check(program: &str, specification: &str, expect: Expect) {
    let faulty = fixture(program, specification);
    let correction = faulty.comparison.correct(&budget());
    if let Some(correction) = &correction {
        let corrected =
            Fixture::new("obj", &correction.applied_to(&faulty.text), Some(&module(specification)));
        assert_eq!(corrected.findings(), "");
    }
    expect.assert_eq(
        &(faulty.findings() + &correction.map(|it| faulty.changes(&it)).unwrap_or_default()),
    );
}

#[test]
fn a_right_program_is_not_accused() {
    let other_plus = "op _+_ : Nat Nat -> Nat .; eq X + 0 = X .; eq X + s(Y) = s(X) + Y .";
    for (program, specification) in [(other_plus, PLUS), (SORT, SORT)] {
        let right = fixture(program, specification);
        assert_eq!(right.findings(), "");
        assert_eq!(right.unfolded(), "Unchanged { flaw: None }");
        assert_eq!(right.comparison.correct(&budget()), None);
    }
}

#[test]
fn only_the_rule_at_fault_is_blamed_and_not_its_callers() {
    check(
        &SORT.replace("le(s(X), 0) = false", "le(s(X), 0)   =   true"),
        SORT,
        expect![[r#"
        wrong-rule at eq le(s(X), 0)   =   true .
          `le(s(0), 0)` gives `true`, but its specification gives `false`
          This rule gives `true`. No rule covers `le(s(0), 0) = false`.
        -  eq le(s(X), 0)   =   true .
        +  eq le(s(X), 0)   =   false .
    "#]],
    );
}

#[test]
fn a_wrong_condition_and_a_wrong_default_rule() {
    check(
        &SORT.replace("if le(X, Y)", "if le(Y, X)"),
        SORT,
        expect![[r#"
            wrong-rule at ceq ins(X, cons(Y, L)) = cons(X, cons(Y, L)) if le(Y, X) .
              `ins(s(0), cons(0, nil))` gives `cons(s(0), cons(0, nil))`, but its specification gives `cons(0, cons(s(0), nil))`
              Even if the calls on its right side are right, this rule gives `cons(s(0), cons(0, nil))`. No rule covers `ins(s(0), cons(0, nil)) = cons(0, cons(s(0), nil))`.
            wrong-rule at eq ins(X, cons(Y, L)) = cons(Y, ins(X, L)) [owise] .
              `ins(0, cons(s(0), nil))` gives `cons(s(0), cons(0, nil))`, but its specification gives `cons(0, cons(s(0), nil))`
              Even if the calls on its right side are right, this rule gives `cons(s(0), cons(0, nil))`. No rule covers `ins(0, cons(s(0), nil)) = cons(0, cons(s(0), nil))`.
            -  ceq ins(X, cons(Y, L)) = cons(X, cons(Y, L)) if le(Y, X) .
            +  ceq ins(X, cons(Y, L)) = cons(X, cons(Y, L)) if le(X, Y) .
        "#]],
    );
    check(
        &SORT.replace("cons(Y, ins(X, L))", "ins(X, L)"),
        SORT,
        expect![[r#"
        wrong-rule at eq ins(X, cons(Y, L)) = ins(X, L) [owise] .
          `ins(s(0), cons(0, nil))` gives `cons(s(0), nil)`, but its specification gives `cons(0, cons(s(0), nil))`
          Even if the calls on its right side are right, this rule gives `cons(s(0), nil)`. No rule covers `ins(s(0), cons(0, nil)) = cons(0, cons(s(0), nil))`.
        -  eq ins(X, cons(Y, L)) = ins(X, L) [owise] .
        +  eq ins(X, cons(Y, L)) = cons(Y, ins(X, L)) [owise] .
    "#]],
    );
}

#[test]
fn missing_rules() {
    check(
        &PLUS.replace("; eq 0 + Y = Y .", ""),
        PLUS,
        expect![[r#"
        missing-rule at _+_
          `0 + 0` has no value, but its specification gives `0`
          No rule covers `0 + 0 = 0`.
        +  eq 0 + X = X .
    "#]],
    );
    check(
        "op _+_ : Nat Nat -> Nat .",
        PLUS,
        expect![[r#"
        missing-rule at _+_
          `0 + 0` has no value, but its specification gives `0`
          No rule covers `0 + 0 = 0`.
        +  eq 0 + X = X .
        +  eq s(X) + Y = s(X + Y) .
    "#]],
    );
}

#[test]
fn a_helper_without_a_specification() {
    let program = "ops even odd : Nat -> Bool .; eq even(0) = true .; eq even(s(X)) = odd(X) .
    ; eq odd(0) = true .; eq odd(s(X)) = even(X) .";
    check(
        program,
        EVEN,
        expect![[r#"
        wrong-rule at eq odd(0) = true .
          `even(s(0))` gives `true`, but its specification gives `false`
          No rule covers `even(s(0)) = false`.
        suspect-rule at eq even(s(X)) = odd(X) .
          `even(s(0))` gives `true`, but its specification gives `false`
          No rule covers `even(s(0)) = false`.
        -  eq odd(0) = true .
        +  eq odd(0) = false .
    "#]],
    );
    check(
        &program.replace("eq odd(0) = true .; ", ""),
        EVEN,
        expect![[r#"
        missing-rule at odd
          `even(s(0))` has no value, but its specification gives `false`
          No rule applies to `odd(0)`. No rule covers `even(s(0)) = false`.
        +  eq odd(0) = false .
    "#]],
    );
}

#[test]
fn several_wrong_rules() {
    check(
        "op _+_ : Nat Nat -> Nat .; eq 0 + Y = 0 .; eq s(X) + Y = X + Y .",
        PLUS,
        expect![[r#"
            wrong-rule at eq 0 + Y = 0 .
              `0 + s(0)` gives `0`, but its specification gives `s(0)`
              This rule gives `0`. No rule covers `0 + s(0) = s(0)`.
            wrong-rule at eq s(X) + Y = X + Y .
              `s(0) + 0` gives `0`, but its specification gives `s(0)`
              Even if the calls on its right side are right, this rule gives `0`. No rule covers `s(0) + 0 = s(0)`.
            -  eq 0 + Y = 0 .
            -  eq s(X) + Y = X + Y .
            +  eq 0 + Y = Y .
            +  eq s(X) + Y = s(X + Y) .
        "#]],
    );
}

#[test]
fn programs_that_do_not_end() {
    let from = "op from : Nat -> List .; eq from(X) = cons(X, from(s(X))) .";
    check(
        &from.replace("from(s(X))", "from(X)"),
        from,
        expect![[r#"
        wrong-rule at eq from(X) = cons(X, from(X)) .
          `from(0)` gives `cons(0, cons(0, cons(0, cons(0, cons(0, cons(…, …))))))`, but its specification gives `cons(0, cons(s(0), cons(s(s(0)), cons(s(s(…)), cons(s(…), cons(…, …))))))`
          Even if the calls on its right side are right, this rule gives `cons(0, cons(0, cons(s(0), cons(s(s(…)), cons(s(…), cons(…, …))))))`. No rule covers `from(0) = cons(0, cons(s(0), cons(s(s(0)), cons(s(s(…)), cons(s(…), cons(…, …))))))`.
        -  eq from(X) = cons(X, from(X)) .
        +  eq from(X) = cons(X, from(s(X))) .
    "#]],
    );
    check(
        &PLUS.replace("s(X + Y)", "s(X) + Y"),
        PLUS,
        expect![[r#"
        wrong-rule at eq s(X) + Y = s(X) + Y .
          `s(0) + 0` does not end, but its specification gives `s(0)`
        -  eq s(X) + Y = s(X) + Y .
        +  eq s(X) + Y = s(X + Y) .
    "#]],
    );
}

#[test]
fn a_fault_that_another_hides_is_only_possible() {
    let specification = "ops f g : Nat -> Nat .; eq g(X) = 0 .; eq f(X) = s(0) .";
    let program = "ops f g : Nat -> Nat .; eq g(X) = s(0) .; eq f(X) = g(X) .";
    expect![[r#"
        wrong-rule at eq g(X) = s(0) .
          `g(0)` gives `s(0)`, but its specification gives `0`
          This rule gives `s(0)`. No rule covers `g(0) = 0`.
        possible-fault at eq f(X) = g(X) .
          this rule may give `f(X) = 0`, which the specification does not
          This is possible at depth 3. No concrete call confirms it.
        possible-fault at f
          no rule seems to cover `f(X) = s(0)`
          This is possible at depth 3. No concrete call confirms it.
    "#]]
    .assert_eq(&fixture(program, specification).findings());
}

#[test]
fn a_bad_specification_is_not_held_against_the_program() {
    let findings = [
        "op even : Nat -> Bool .; eq even(X) = even(s(X)) .",
        "op even : Nat -> Bool .; eq even(0) = true .",
        "op even : Nat -> Nat .; eq even(X) = 0 .",
    ];
    expect![[r#"
        bad-specification at the specification
          the specification of `even` does not seem to end for `even(0)`
        partial-specification at the specification
          the specification of `even` has no value for `even(s(0))`
        bad-specification at the specification
          `even` has other sorts here than in the program
    "#]]
    .assert_eq(&findings.map(|it| fixture(EVEN, it).findings()).concat());
}

#[test]
fn unfolding_needs_a_program_that_is_overly_general() {
    expect![[r#"NotOverlyGeneral { example: "even(s(0)) = false" }"#]]
        .assert_eq(&fixture(&EVEN.replace("not even", "even"), EVEN).unfolded());
}
