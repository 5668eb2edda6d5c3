//! `haldi verify` on logs.

use expect_test::expect;

use crate::sandbox::{Sandbox, finish};

fn sandbox() -> Sandbox {
    Sandbox::new(
        r#"
        //- run.jsonl
        {"request": true, "reply": false}
        {"reply": true}

        {"request": true}
        {}
        //- torn.jsonl
        {"crash": true}
        {"request": tru
        //- locks.jsonl
        {"takes": ["ann", "db"]}
        {"takes": ["bob", "cache"]}
        {"waits": ["ann", "cache"]}
        {"waits": ["bob", "db"]}
        "#,
    )
}

#[test]
fn each_formula_gets_a_verdict() {
    let formulas = ["--ltl", "fair: G (request -> F reply)", "--ltl", "G (reply -> Y request)"];
    sandbox().check(
        &[&["verify", "run.jsonl"], &formulas[..]].concat(),
        expect![[r#"
        violated: fair: G (request -> F reply)
          the run ended with the open obligation `F reply`
          the obligation arose at run.jsonl:4 (event 3)

          The events since the obligation arose:
            3  request    run.jsonl:4  <- the obligation arises
            4  (nothing)  run.jsonl:5

        satisfied: G (reply -> Y request)
        exit 1
    "#]],
    );
}

#[test]
fn a_misspelt_proposition_is_a_warning() {
    sandbox().check(
        &["verify", "run.jsonl", "--ltl", "G !reqest"],
        expect![[r#"
        satisfied: G !reqest
        ! warning: the proposition `reqest` never occurred; the nearest is `request`
        exit 0
    "#]],
    );
}

#[test]
fn a_malformed_formula_has_its_column() {
    sandbox().check(
        &["verify", "run.jsonl", "--ltl", "é: G (a & )"],
        expect![[r#"
        ! error: in --ltl, column 11: expected a formula, found `)`
        !      G (a & )
        !             ^
        exit 2
    "#]],
    );
}

#[test]
fn a_bad_line_keeps_the_violations_before_it() {
    sandbox().check(
        &["verify", "torn.jsonl", "--ltl", "G !crash"],
        expect![[r#"
        violated: G !crash
          `!crash` fails at torn.jsonl:1 (event 1)
          true in that step: crash

          The events that led there:
            1  crash  torn.jsonl:1  <- violated here
        ! error: torn.jsonl, line 2: the object is not closed; each must be on one line
        exit 2
    "#]],
    );
}

#[test]
fn nothing_to_check_is_no_success() {
    sandbox().check(
        &["verify", "run.jsonl"],
        expect![[r#"
        ! error: there is nothing to check: give a formula, such as --ltl 'G !error'
        exit 2
    "#]],
    );
    assert_eq!(sandbox().run(&["verify", "absent.jsonl", "--ltl", "true"]).code, Some(2));
}

#[test]
fn limits_are_inconclusive_and_name_their_option() {
    for option in ["--max-states", "--max-nesting", "--max-source-size"] {
        let run = sandbox().run(&["verify", "run.jsonl", "--ltl", "X X X true", option, "2"]);
        assert_eq!(run.code, Some(5), "{run}");
        assert!(run.to_string().contains(option), "{run}");
    }
}

#[test]
fn locks_are_watched_without_a_formula() {
    sandbox().check(&["verify", "locks.jsonl"], expect![[r#"
        lock order reversal: a cycle of 2 locks, lock db -> lock cache -> lock db
          thread ann takes lock db at locks.jsonl:1
            and then lock cache at locks.jsonl:3
          thread bob takes lock cache at locks.jsonl:2
            and then lock db at locks.jsonl:4
          Threads that do this at the same time can deadlock.
        deadlock: the wait-for cycle thread ann -> thread bob -> thread ann
          thread ann waits at locks.jsonl:3 to take lock cache, which thread bob took at locks.jsonl:2
          thread bob waits at locks.jsonl:4 to take lock db, which thread ann took at locks.jsonl:1
        exit 1
    "#]]);
}

#[test]
fn a_log_can_come_through_a_pipe() {
    let run = finish(&mut sandbox().command(&["verify", "-", "--ltl", "X a"]), "{}\n{\"a\":true}");
    assert_eq!(run.to_string(), "satisfied: X a\nexit 0\n");
}
