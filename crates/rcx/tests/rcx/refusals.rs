//! What cannot be compiled is underlined, with the reason.

use expect_test::{Expect, expect};
use itertools::Itertools;

use crate::fixture::{Bench, EXAMPLES};

#[track_caller]
fn check(programs: &[&str], expected: Expect) {
    let (mut bench, mut lines) = (Bench::new(), Vec::new());
    for program in programs {
        let file = bench.program(program);
        let found = haldi_rcx::diagnostics(&bench.db, file);
        assert!(!found.is_empty(), "nothing is wrong with\n{program}");
        lines.extend(found.iter().map(|it| {
            let reason = it.message.trim_start_matches("cannot be compiled for the RCX: ");
            format!("`{}`: {reason}", &file.text(&bench.db)[it.range])
        }));
    }
    expected.assert_eq(&lines.iter().join("\n"));
}

#[test]
fn recursive_data() {
    check(
        &[
            "data Nat = Z | S Nat\ngo _ _ = [Set (S Z)] |> Terminate",
            "sensors = [(In_1, TouchSensor [OnPress \"hit\"])]\ngo _ _ = [] |> Terminate",
            "go _ _ = [] |> Proc (log [])\nlog seen (m : _) _ = [Deq m] |> Proc (log (m + 1 : seen))\n\
             sensors = [(In_1, LightSensor [OnChange id])]",
            "go ms _ = [] |> Proc (later ms)\nlater ms _ _ = [] |> wait (length ms)",
            "go _ _ = repeat (Send (MotorDir Out_A Fwd)) |> Terminate",
        ],
        expect![[r#"
            `[Set (S Z)] |> Terminate`: the state holds recursive data, of the type `Nat`
            `sensors`: a message holds recursive data, of the type `String`
            `[Deq m] |> Proc (log (m + 1 : seen))`: this builds recursive data with no bound on its size
            `[] |> Proc (later ms)`: this keeps the mailbox beyond the step that looks at it
            `repeat (Send (MotorDir Out_A Fwd)) |> Terminate`: this list of actions has no end"#]],
    );
}

#[test]
fn search() {
    check(
        &[
            "go _ _ | n =:= 3 = [] |> wait n where n free",
            "go _ _ = [] |> wait (1 ? 2)",
            "go (_ ++ [True]) _ = [] |> Terminate",
            "coin :: Int\ncoin = 0\ncoin = 1\ngo _ _ = [] |> wait coin",
        ],
        expect![[r#"
            `n`: this is a free variable
            `?`: this is a choice between values
            `_ ++ [True]`: a functional pattern needs free variables
            `coin = 1`: this rule of `coin` applies along with an earlier one"#]],
    );
}

#[test]
fn numbers() {
    check(
        &[
            "go _ _ = [] |> wait 32768 >>> wait 32767 >>> wait (-32768)",
            "minute :: Int\nminute = 60 * 1000\ngo _ _ = [] |> wait minute",
            "go _ _ = [] |> wait (round 1.5)",
        ],
        expect![[r#"
            `32768`: `32768` does not fit in 16 bits
            `60 * 1000`: this comes to 60000, which does not fit in 16 bits
            `1.5`: this needs floating-point numbers"#]],
    );
}

#[test]
fn what_has_no_end_or_no_place() {
    check(
        &[
            "go _ _ = [] |> both\nboth = both <|> both",
            "go _ _ = [] |> wait n where n = n + 1",
            "sensors = [(In_1, TouchSensor []), (In_1, LightSensor [])]\ngo _ _ = [] |> Terminate",
            "go _ _ = [Send True] |> Terminate",
        ],
        expect![[r#"
            `both`: this builds recursive data with no bound on its size
            `n + 1`: the compiler finds no end to this recursion
            `[(In_1, TouchSensor []), (In_1, LightSensor [])]`: `In_1` has two sensors
            `go`: `go` and `sensors` do not make a program for the RCX: the third argument of `simulateScript` should have type `[a] -> b -> GuardedProc a RobotCmd b`, but has type `c -> d -> GuardedProc e Bool f`"#]],
    );
}

#[test]
fn only_what_the_robot_uses_counts() {
    let mut bench = Bench::new();
    let mut files = EXAMPLES.map(|name| bench.example(name)).to_vec();
    files.push(bench.program("go _ _ = [] |> Terminate\nbig = 100000 ? x where x free"));
    files.push(bench.program("go = 100000"));
    files.into_iter().for_each(|file| assert_eq!(haldi_rcx::diagnostics(&bench.db, file), []));
}
