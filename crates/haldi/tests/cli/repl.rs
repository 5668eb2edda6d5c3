//! `haldi repl`, fed through a pipe.

use std::io::{BufRead, BufReader, Write};

use expect_test::{Expect, expect};

use crate::sandbox::{Sandbox, finish};

const MODULES: &str = "
    //- Coin.curry
    module Coin () where
    coin :: Int
    coin = 0 ? 1
    loop :: Int
    loop = loop
    //- lib/Die.curry
    die :: Int
    die = anyOf [1 .. 6]
    //- Broken.curry
    x :: Int
    x = y
    ";

#[track_caller]
fn check(lines: &[&str], expect: Expect) {
    let sandbox = Sandbox::new(MODULES);
    expect.assert_eq(&finish(&mut sandbox.command(&["repl"]), &lines.join("\n")).to_string());
}

#[test]
fn goals_and_types_in_a_loaded_module() {
    check(
        &[
            "1 + 2",
            "",
            ":l Coin",
            "coin",
            ":eval not x where x free",
            ":t (+ coin)",
            ":type show",
            ":q",
            "4",
        ],
        expect![[r#"
            3
            0
            1
            {x=True} False
            {x=False} True
            (+ coin) :: Int -> Int
            show :: Show a => a -> String
            exit 0
        "#]],
    );
}

#[test]
fn modules_are_added_and_found_by_name() {
    check(
        &[
            ":add Data.Char",
            "toUpper 'a'",
            ":a Die",
            ":set path lib",
            ":a Die",
            ":set first 2",
            "die",
        ],
        expect![[r#"
            'A'
            1
            2
            ! error: there is no file or module `Die`
            exit 0
        "#]],
    );
    check(
        &[":load Data.List", "nub [1, 1]", ":reload", "sum [1, 2]"],
        expect![[r#"
            [1]
            3
            exit 0
        "#]],
    );
}

#[test]
fn options_change_the_search() {
    let script = ":set fair +first\nloop ? 5\n:set dfs max-steps 100\nloop ? 5\n:set";
    let found = finish(&mut Sandbox::new(MODULES).command(&["repl", "Coin"]), script);
    expect![[r#"
        5
        dfs                    The search order: dfs, bfs or fair
        strategy needed        Narrowing: needed, natural, lazy or innermost
        first 1                Stop after N answers; +first is one
        max-steps 100          Give up after N steps
        -interactive           Ask before each further answer
        -time                  Show how long a goal took
        path                   More folders with modules
        args                   What `getArgs` returns
        ! error: the limit of 100 steps was reached
        exit 0
    "#]]
    .assert_eq(&found.unexplained());
    check(
        &[":set +interactive", "anyOf \"abc\"", "y", "n", "anyOf [1, 2, 3]", "a"],
        expect![[r#"
            'a'
            'b'
            1
            2
            3
            exit 0
        "#]],
    );
}

#[test]
fn a_strategy_can_be_set() {
    let goal = "let ignore _ = 1 in ignore (failed :: ())";
    check(
        &[goal, ":set strategy innermost", goal, ":set strategy eager"],
        expect![[r#"
        1
        ! No value: every branch failed.
        ! `failed` fails: it has no value (Prelude.curry:242).
        !   It is needed by `<goal>`, in the goal.
        !   It comes from `failed`, in the goal.
        ! error: `eager` is no strategy; expected needed, natural, lazy or innermost
        exit 0
    "#]],
    );
}

#[test]
fn no_mistake_ends_the_session() {
    check(
        &[
            ":l Coin",
            ":frob",
            ":load",
            ":l Gone.curry",
            ":set first 0",
            ":set v9",
            "error \"x\"",
            "coin",
        ],
        expect![[r#"
            0
            1
            ! error: there is no command `:frob`; `:help` lists them
            ! error: usage: :load FILE|MODULE
            ! error: cannot read Gone.curry: there is no such file
            ! error: `first` takes a positive number, or `off`
            ! error: there is no option `v9`; `:set` lists them
            ! error: x
            exit 0
        "#]],
    );
    check(
        &[":l Broken", "1 +", "2"],
        expect![[r#"
            2
            ! error[unknown-name]: `y` is not defined
            !  --> Broken.curry:2:5
            !   |
            ! 2 | x = y
            !   |     ^
            !   |
            !   = note: To search for a value of `y`, declare it with `where y free`.
            !   = help: Declare `y` as a free variable
            ! error[syntax]: expected an expression after `+`
            !  --> goal:1:3
            !   |
            ! 1 | 1 +
            !   |   ^
            exit 0
        "#]],
    );
}

#[test]
fn reload_sees_the_changed_file() {
    check(
        &[":l Broken", r#"writeFile "Broken.curry" "x = 42""#, ":r", "x"],
        expect![[r#"
            42
            ! error[unknown-name]: `y` is not defined
            !  --> Broken.curry:2:5
            !   |
            ! 2 | x = y
            !   |     ^
            !   |
            !   = note: To search for a value of `y`, declare it with `where y free`.
            !   = help: Declare `y` as a free variable
            exit 0
        "#]],
    );
}

#[test]
fn a_script_may_come_from_windows() {
    check(&["\u{feff}:set +first\r", "1 ? 2\r"], expect!["1\nexit 0\n"]);
}

#[test]
fn a_goal_reads_the_lines_that_follow_it() {
    check(
        &["getLine >>= putStrLn . reverse", "olleh", "True"],
        expect![[r#"
            hello
            True
            exit 0
        "#]],
    );
}

#[cfg(unix)]
#[test]
fn ctrl_c_stops_the_goal_only() {
    let sandbox = Sandbox::new(MODULES);
    let mut child = sandbox.command(&["repl", "Coin.curry"]).spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"7 ? loop\n8\n").unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    assert_eq!(answers.next().unwrap().unwrap(), "7");
    crate::sandbox::press_ctrl_c(&child);
    assert_eq!(answers.next().unwrap().unwrap(), "8");
    assert_eq!(child.wait().unwrap().code(), Some(0));
}
