//! `--strategy`, `haldi compare` and `haldi termination`.

use expect_test::expect;

use crate::sandbox::{Sandbox, finish};

fn sandbox() -> Sandbox {
    Sandbox::new(
        "
        //- M.curry
        data Nat = Z | S Nat
        leq Z _ = True
        leq (S _) Z = False
        leq (S x) (S y) = leq x y
        both Z Z = True
        second _ Z = True
        second Z (S _) = False
        nats = Z ? S nats
        loop = loop
        main = print 1
        ",
    )
}

#[test]
fn a_comparison_says_what_a_goal_depends_on() {
    let (sandbox, mut report) = (sandbox(), String::new());
    for goal in [
        "leq Z loop",
        "leq Z failed",
        "leq Z (error \"no\")",
        "const True (leq x Z) where x free",
        "both loop (S Z)",
        "both (id Z) (S Z)",
        "second loop (id Z)",
        "nats",
        "loop :: ()",
        "main",
    ] {
        let ran = sandbox.run(&["compare", "M", "-e", goal, "--max-steps", "20000"]).to_string();
        report += &format!("{goal}\n{}\n", ran.rsplit("\n\n").next().unwrap());
    }
    expect![[r#"
        leq Z loop
        The goal depends on laziness: needed narrowing finds `True`, and innermost narrowing has not ended within the limit.
        exit 0

        leq Z failed
        The goal depends on laziness: needed narrowing finds `True`, and innermost narrowing does not.
        exit 0

        leq Z (error "no")
        The goal depends on laziness: needed narrowing finds `True`, and innermost narrowing raises an error.
        exit 0

        const True (leq x Z) where x free
        Every strategy gives the same values.
        exit 0

        both loop (S Z)
        The goal depends on argument order: natural narrowing ends, and needed narrowing has not ended within the limit.
        exit 0

        both (id Z) (S Z)
        Every strategy gives the same values, but argument order costs steps: natural narrowing saves 1.
        exit 0

        second loop (id Z)
        The goal depends on laziness: needed narrowing finds `True`, and innermost narrowing has not ended within the limit.
        The goal depends on argument order: needed narrowing ends, and lazy narrowing has not ended within the limit.
        exit 0

        nats
        No difference was found, but not every search is complete.
        exit 0

        loop :: ()
        No difference was found, but not every search is complete.
        exit 5

        main
        ! error: the goal is an IO action, and a comparison would perform it four times; give a pure goal with -e, or use `haldi run --strategy`
        exit 2

    "#]].assert_eq(&report);
}

#[test]
fn steps_and_failures_are_told_under_every_strategy() {
    let (sandbox, mut report) = (sandbox(), String::new());
    for strategy in ["natural", "lazy", "innermost"] {
        for goal in ["leq (S x) (id (S Z)) where x free", "both (id Z) (S Z)"] {
            let ran = sandbox.run(&["run", "M", "-e", goal, "--steps", "--strategy", strategy]);
            report += &format!("{strategy}: {goal}\n{ran}\n");
        }
    }
    expect![[r#"
        natural: leq (S x) (id (S Z)) where x free
           1  leq (S x) «id (S Z)»
              the rule of `id` (Prelude.curry:159) at position 2
           2  «leq (S x) (S Z)»
              rule 3 of `leq` (M.curry:4) at the root
              choice in `leq x Z`: x = Z or x = S _
           3  «leq Z Z»
              rule 1 of `leq` (M.curry:2) at the root, binding x = Z
        {x=Z} True
              after a value, back to `leq x Z`
           4  «leq (S _1) Z»
              rule 2 of `leq` (M.curry:3) at the root, binding x = S _1
        {x=S _a} False
        exit 0

        natural: both (id Z) (S Z)
              `both (id Z) (S Z)` fails: no rule matches
        ! No value: every branch failed.
        ! `both (id Z) (S Z)` fails: no rule matches (M.curry:5).
        !   Rule 1 needs `Z` where argument 2 has `S Z`.
        !   It comes from `both (id Z) (S Z)`, in the goal.
        exit 3

        lazy: leq (S x) (id (S Z)) where x free
              choice in `leq (S x) (id (S Z))`: rule 1 of `leq` (M.curry:2) or rule 2 of `leq` (M.curry:3) or rule 3 of `leq` (M.curry:4)
              `leq (S x) (id (S Z))` fails: a pattern does not match
              after a failure (a pattern does not match), back to `leq (S x) (id (S Z))`
           1  leq (S x) «id (S Z)»
              the rule of `id` (Prelude.curry:159) at position 2
              `leq (S x) (S Z)` fails: a pattern does not match
              after a failure (a pattern does not match), back to `leq (S x) (id (S Z))`
           2  leq (S x) «id (S Z)»
              the rule of `id` (Prelude.curry:159) at position 2
           3  «leq (S x) (S Z)»
              rule 3 of `leq` (M.curry:4) at the root
              choice in `leq x Z`: rule 1 of `leq` (M.curry:2) or rule 2 of `leq` (M.curry:3) or rule 3 of `leq` (M.curry:4)
           4  «leq Z Z»
              rule 1 of `leq` (M.curry:2) at the root, binding x = Z
        {x=Z} True
              after a value, back to `leq x Z`
           5  «leq (S _1) Z»
              rule 2 of `leq` (M.curry:3) at the root, binding x = S _1
        {x=S _a} False
              after a value, back to `leq x Z`
              `leq (S _2) Z` fails: a pattern does not match
        exit 0

        lazy: both (id Z) (S Z)
           1  both «id Z» (S Z)
              the rule of `id` (Prelude.curry:159) at position 1
              `both Z (S Z)` fails: a pattern does not match
        ! No value: every branch failed.
        ! `both Z (S Z)` fails: a pattern does not match (M.curry:5).
        !   Rule 1 needs `Z` where argument 2 has `S Z`.
        !   It comes from `both (id Z) (S Z)`, in the goal.
        exit 3

        innermost: leq (S x) (id (S Z)) where x free
           1  «id (S Z)»
              the rule of `id` (Prelude.curry:159), needed by `<goal>`
              choice in `leq (S x) (S Z)`: rule 1 of `leq` (M.curry:2) or rule 2 of `leq` (M.curry:3) or rule 3 of `leq` (M.curry:4)
              `leq (S x) (S Z)` fails: a pattern does not match
              after a failure (a pattern does not match), back to `leq (S x) (S Z)`
              `leq (S x) (S Z)` fails: a pattern does not match
              after a failure (a pattern does not match), back to `leq (S x) (S Z)`
           2  «leq (S x) (S Z)»
              rule 3 of `leq` (M.curry:4) at the root
              choice in `leq x Z`: rule 1 of `leq` (M.curry:2) or rule 2 of `leq` (M.curry:3) or rule 3 of `leq` (M.curry:4)
           3  «leq Z Z»
              rule 1 of `leq` (M.curry:2) at the root, binding x = Z
        {x=Z} True
              after a value, back to `leq x Z`
           4  «leq (S _1) Z»
              rule 2 of `leq` (M.curry:3) at the root, binding x = S _1
        {x=S _a} False
              after a value, back to `leq x Z`
              `leq (S _2) Z` fails: a pattern does not match
        exit 0

        innermost: both (id Z) (S Z)
           1  «id Z»
              the rule of `id` (Prelude.curry:159), needed by `<goal>`
              `both Z (S Z)` fails: a pattern does not match
        ! No value: every branch failed.
        ! `both Z (S Z)` fails: a pattern does not match (M.curry:5).
        !   Rule 1 needs `Z` where argument 2 has `S Z`.
        !   It comes from `both (id Z) (S Z)`, in the goal.
        exit 3

    "#]].assert_eq(&report);
}

#[test]
fn a_natural_choice_names_the_first_rule_of_each_group() {
    let sandbox = Sandbox::new("");
    sandbox.write("N.curry", "f True _ = 1\nf _ True = 2\nf False _ = 3\n");
    let goal = "f x y where x, y free";
    let steps = sandbox.run(&["run", "N", "-e", goal, "--steps", "--strategy", "natural"]).stdout;
    expect!["choice in `f x y`: rule 1 of `f` (N.curry:1) or rule 2 of `f` (N.curry:2)"]
        .assert_eq(steps.lines().next().unwrap().trim());
}

#[test]
fn a_trace_keeps_its_strategy() {
    let sandbox = sandbox();
    let goal = "leq Z failed";
    let run = sandbox.run(&["run", "M", "-e", goal, "--strategy", "innermost", "--record", "t"]);
    assert_eq!(run.code, Some(3));
    assert!(sandbox.run(&["trace", "show", "t"]).stdout.contains("--strategy innermost"));
    let session = |arguments: &[&str]| finish(&mut sandbox.command(arguments), "c\n").stdout;
    let replayed = session(&["debug", "t"]);
    assert_eq!(replayed, session(&["debug", "M", "-e", goal, "--strategy", "innermost"]));
    assert_ne!(replayed, session(&["debug", "M", "-e", goal]));
}

#[test]
fn wrong_names_and_missing_proofs_have_their_exit_codes() {
    let sandbox = sandbox();
    sandbox.check(
        &["run", "M", "--strategy", "eager"],
        expect![[r#"
        ! error: invalid value 'eager' for '--strategy <STRATEGY>'
        !   [possible values: needed, natural, lazy, innermost]
        !
        ! For more information, try '--help'.
        exit 2
    "#]],
    );
    sandbox.check(
        &["termination", "M", "lep"],
        expect![[r#"
        ! error: in M, there is no function `lep`; did you mean `leq`?
        exit 2
    "#]],
    );
    sandbox.check(
        &["termination", "M", "nats"],
        expect![[r#"
        nats: Termination is unknown: no argument was found to lose a constructor as `nats` recurs.

        Dependency pairs:
          nats → nats

        Cycle 1, for which no filter was found:
          nats → nats
        exit 5
    "#]],
    );
}
