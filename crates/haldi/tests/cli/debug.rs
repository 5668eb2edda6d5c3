//! `haldi debug`

use expect_test::{Expect, expect};

use crate::sandbox::{Sandbox, finish};

const MODULE: &str = r#"
    //- P.curry
    data Nat = Z | S Nat

    leq :: Nat -> Nat -> Bool
    leq Z     _     = True
    leq (S _) Z     = False
    leq (S m) (S n) = leq m n

    count :: Int -> Int
    count n | n == 0    = 0
            | otherwise = 1 + count (n - 1)

    spin :: Int
    spin = spin

    main :: IO ()
    main = putStr "Name?" >> getLine >>= greet

    greet :: String -> IO ()
    greet name = putStrLn ("Hello, " ++ name)
"#;

const NARROWING: &[&str] = &["P.curry", "-e", "leq x (S Z) where x free"];

/// The commands are separated by semicolons.
fn debug(sandbox: &Sandbox, arguments: &[&str], commands: &str) -> String {
    let input = commands.replace("; ", "\n") + "\n";
    let output = finish(sandbox.command(&["debug"]).args(arguments), &input).to_string();
    // The Prelude's line numbers change with any edit to it.
    let mut pieces = output.split("Prelude.curry:");
    let first = pieces.next().unwrap().to_owned();
    pieces
        .fold(first, |text, it| text + "Prelude.curry:N" + it.trim_start_matches(char::is_numeric))
}

#[track_caller]
fn check(arguments: &[&str], commands: &str, expect: Expect) {
    expect.assert_eq(&debug(&Sandbox::new(MODULE), arguments, commands));
}

#[test]
fn hit_counts_and_log_points() {
    let commands = "b count; hits 1 == 3; hits 1 often; hits 7 1; c; p n; \
                    hits 1; log 1 n is {n}; info; c; log 1; rc; p n";
    let output = debug(&Sandbox::new(MODULE), &["P.curry", "-e", "count 4"], commands);
    expect![[r#"
        Set breakpoint 1, in `count` (P.curry:9)
        Breakpoint 1, in `count` (P.curry:9), at hits == 3
        Breakpoint 1, in `count` (P.curry:9), at hits == 3
           3  1 + (1 + «count (3 - 1)»)
              the rule of `count` (P.curry:9) at position 2.2
              P.curry:9  count n | n == 0    = 0
        2
        Breakpoint 1, in `count` (P.curry:9)
        Breakpoint 1, in `count` (P.curry:9), logging n is {n}
        Breakpoint 0, at each error
        Breakpoint 1, in `count` (P.curry:9), logging n is {n}
        n is 1
        n is 0
        4
        The search is over.
        Breakpoint 1, in `count` (P.curry:9)
        Breakpoint 1, in `count` (P.curry:9)
           5  1 + (1 + (1 + (1 + «count (1 - 1)»)))
              the rule of `count` (P.curry:9) at position 2.2.2.2
              P.curry:9  count n | n == 0    = 0
        0
        ! error: `often` is no hit count; try `3`, `== 3`, `> 3` or `% 3`
        ! error: there is no breakpoint 7
        exit 0
    "#]]
    .assert_eq(&output);
}

#[test]
fn steps_both_ways_and_an_empty_line_repeats() {
    check(
        NARROWING,
        "s; ; info bindings; rs; rc; c; q; s",
        expect![[r#"
              choice in `leq x (S Z)`: x = Z or x = S _
              P.curry:4  leq Z     _     = True
           1  «leq Z (S Z)»
              rule 1 of `leq` (P.curry:4) at the root, binding x = Z
              P.curry:4  leq Z     _     = True
        x = Z
              choice in `leq x (S Z)`: x = Z or x = S _
              P.curry:4  leq Z     _     = True
        At the start.
        {x=Z} True
        {x=S Z} True
        {x=S (S _a)} False
        The search is over.
        exit 0
    "#]],
    );
}

#[test]
fn a_conditional_breakpoint_and_the_stack() {
    let commands = "b P.curry:9 if n == 1; c; bt 2; p n * 10; locals; list; up; info; d 1; c";
    check(
        &["P.curry", "-e", "count 3"],
        commands,
        expect![[r#"
            Set breakpoint 1, at P.curry:9 if n == 1
            Breakpoint 1, at P.curry:9 if n == 1
               3  1 + (1 + «count (2 - 1)»)
                  the rule of `count` (P.curry:9) at position 2.2
                  P.curry:9  count n | n == 0    = 0
            #0  count (2 - 1)  at P.curry:9
            #1  1 + count (2 - 1)  at Prelude.curry:N
            `bt 4` shows all frames.
            10
            n = 2 - 1  -- not evaluated yet
                4  leq Z     _     = True
                5  leq (S _) Z     = False
                6  leq (S m) (S n) = leq m n
                7
                8  count :: Int -> Int
            >   9  count n | n == 0    = 0
               10          | otherwise = 1 + count (n - 1)
               11
               12  spin :: Int
               13  spin = spin
               14
            #1  1 + count (2 - 1)  at Prelude.curry:N
                  Prelude.curry:N  intAdd, intSub, intMul, intDiv, intMod, intQuot, intRem external
            Breakpoint 0, at each error
            Breakpoint 1, at P.curry:9 if n == 1
            3
            The search is over.
            exit 0
        "#]],
    );
}

#[test]
fn a_watched_variable_and_a_picked_alternative() {
    check(
        NARROWING,
        "s; watch x; choices; pick 2; d; c",
        expect![[r#"
                  choice in `leq x (S Z)`: x = Z or x = S _
                  P.curry:4  leq Z     _     = True
            Set breakpoint 1, when x is bound
            1: x = Z
            2: x = S _
            Breakpoint 1, when x is bound
               0  «leq (S _1) (S Z)»
                  narrowing at the root, binding x = S _1
                  P.curry:4  leq Z     _     = True
            {x=S Z} True
            {x=S (S _a)} False
            {x=Z} True
            The search is over.
            exit 0
        "#]],
    );
}

#[test]
fn a_failure_is_caught_and_explained() {
    check(
        &["P.curry", "-e", "head (filter (> 5) [1,2,3])"],
        "catch fail; c 2",
        expect![[r#"
            Set breakpoint 1, at each failure
            Breakpoint 1, at each failure
                  `head []` fails: no rule matches
                  Prelude.curry:N  head (x : _) = x
            No value: every branch failed.
            `head []` fails: no rule matches (Prelude.curry:N).
              Rule 1 needs `_ : _` where argument 1 has `[]`.
              It comes from `head (filter (> 5) [1,2,3])`, in the goal.
            exit 0
        "#]],
    );
}

#[test]
fn a_view_is_shown_as_text() {
    check(
        NARROWING,
        "c; search; profile",
        expect![[r#"
        {x=Z} True
        {x=S Z} True
        {x=S (S _a)} False
        The search is over.
        leq x (S Z) where x free   choice in `leq x (S Z)`   @5
        ├─ x = Z   answer {x=Z} True   @10
        └─ x = S _   choice in `leq _1 Z`   @16
           ├─ _1 = Z   answer {x=S Z} True   @21
           └─ _1 = S _   answer {x=S (S _a)} False   @26
            steps   choices  failures
                5         2         0  in all
                2         0         0  leq, rule 1 (P.curry:4)
                1         0         0  <goal>, rule 1 (goal:1)
                1         0         0  leq, rule 3 (P.curry:6)
                1         0         0  leq, rule 2 (P.curry:5)
                0         2         0  leq, matching (P.curry:4)
        exit 0
    "#]],
    );
}

#[test]
fn input_is_read_once_and_a_trace_needs_no_source() {
    let sandbox = Sandbox::new(MODULE);
    let live = debug(&sandbox, &["P.curry", "--record", "t"], "b greet; c; Ada; run; p name; c");
    expect![[r#"
        Set breakpoint 1, in `greet` (P.curry:19)
        Name?
        Breakpoint 1, in `greet` (P.curry:19)
           2  «greet "Ada"»
              the rule of `greet` (P.curry:19) at the root
              P.curry:19  greet name = putStrLn ("Hello, " ++ name)
        Breakpoint 1, in `greet` (P.curry:19)
           2  «greet "Ada"»
              the rule of `greet` (P.curry:19) at the root
              P.curry:19  greet name = putStrLn ("Hello, " ++ name)
        "Ada"
        Hello, Ada
        The search is over.
        exit 0
    "#]]
    .assert_eq(&live);
    sandbox.write("P.curry", "");
    expect![[r#"
        Name?Hello, Ada
        The search is over.
        Set breakpoint 1, in `greet` (P.curry:19)
        Breakpoint 1, in `greet` (P.curry:19)
           2  «greet "Ada"»
              the rule of `greet` (P.curry:19) at the root
              P.curry:19  greet name = putStrLn ("Hello, " ++ name)
        "Ada"
        exit 0
    "#]]
    .assert_eq(&debug(&sandbox, &["t"], "c; b greet; rc; p name"));
    expect![[r#"
        ! error: a trace has its own goal, search and arguments, and is recorded already
        exit 2
    "#]]
    .assert_eq(&debug(&sandbox, &["t", "-e", "1"], ""));
}

#[test]
fn a_wrong_command_says_why_and_the_session_goes_on() {
    let commands = "fly; b; b 99; b nowhere; b Q.curry:1; watch y; catch cold; d 7; s many; \
        pick 1; frame 9; info x; fin 2; p nowhere; p 1 + 1";
    check(
        NARROWING,
        commands,
        expect![[r#"
            2
            ! error: there is no command `fly`; `help` lists them
            ! error: usage: b PLACE [if COND]
            ! error: there is no rule on this line or after it
            ! error: there is no function `nowhere`
            ! error: Q.curry is no part of the program
            ! error: there is no variable `y` here
            ! error: there is no event `cold`; try failure, suspension, error, choice, answer
            ! error: there is no breakpoint 7
            ! error: expected a number, and found `many`
            ! error: the run is not at a choice; `catch choice` stops at them
            ! error: there is no frame 9 at this step
            ! error: there is no topic `x`; try breakpoints, locals, goal, bindings, suspended, constraints or robot
            ! error: `fin` takes no argument
            ! error: column 1 of `nowhere`: `nowhere` is not defined
            exit 0
        "#]],
    );
}

#[cfg(unix)]
#[test]
fn ctrl_c_pauses() {
    use std::io::{BufRead, BufReader, Write};

    let sandbox = Sandbox::new(MODULE);
    let mut child = sandbox.command(&["debug", "P.curry", "-e", "7 ? spin"]).spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"c\np 6 * 7\n").unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert_eq!(lines.next().unwrap(), "7");
    crate::sandbox::press_ctrl_c(&child);
    assert_eq!(lines.next().unwrap(), "Paused.");
    assert_eq!(lines.last().unwrap(), "42");
    assert_eq!(child.wait().unwrap().code(), Some(0));
}

#[test]
fn questions_end_at_the_call_that_is_to_blame() {
    let goal = ["P.curry", "-e", "leq (S (S Z)) (S Z)"];
    let output = debug(&Sandbox::new(MODULE), &goal, "ask; y; perhaps; u; n; bt 1");
    expect![[r#"
        Answer y (right), n (wrong), t (trust the function), s (skip), u (undo) or q (stop asking).
        leq (S Z) Z = False    -- 2 suspects
        leq (S (S Z)) (S Z) = False    -- 1 suspect
        leq (S (S Z)) (S Z) = False    -- 1 suspect
        leq (S Z) Z = False    -- 2 suspects
        The rule of `leq` at P.curry:5 is wrong: `leq (S Z) Z` gave `False`.
           2  «leq (S Z) Z»
              rule 2 of `leq` (P.curry:5) at the root
              P.curry:5  leq (S _) Z     = False
        #0  leq (S Z) Z  at P.curry:5
        `bt 2` shows all frames.
        ! Answer y (right), n (wrong), t (trust the function), s (skip), u (undo) or q (stop asking).
        exit 0
    "#]].assert_eq(&output);
}
