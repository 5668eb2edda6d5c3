//! The machine and the generated C give the same commands.

use std::fs;

use expect_test::{Expect, expect};
use haldi_machine::Outcome;
use haldi_rcx::Ending;
use itertools::Itertools;

use crate::fixture::{Bench, EXAMPLES, example};

const SPEED: &str = "speed :: Int -> Action i RobotCmd s\nspeed n = Send (MotorSpeed Out_A n)\n";
const LEVELS: &str = "sensors = [(In_1, RotationSensor [OnChange id])]\n";

/// The expectation has `TIME:SPEED` for each command, and then the ending.
#[track_caller]
fn check(program: &str, script: &str, expected: Expect) {
    let mut bench = Bench::new();
    let file = bench.program(&format!("{SPEED}{LEVELS}{program}"));
    let run = bench.agree(file, &script.replace("; ", "\n"));
    let commands = run.commands.iter().map(|it| it.trim().replace(" ms  MotorSpeed Out_A ", ":"));
    expected.assert_eq(&commands.chain([format!("{:?}", run.ending)]).join(" "));
}

#[test]
fn the_examples() {
    let mut bench = Bench::new();
    for name in EXAMPLES {
        let file = bench.example(name);
        assert_eq!(haldi_semantics::file_diagnostics(&bench.db, file)[..], []);
        let run = bench.agree(file, &fs::read_to_string(example(name, "sensors")).unwrap());
        assert!(run.commands.len() >= 14, "{name} gave {:?}", run.commands);
    }
}

#[test]
fn a_million_calls_use_constant_stack() {
    let mut bench = Bench::new();
    let file = bench.program(&format!(
        "{SPEED}go _ _ = [] |> Proc (ping 0)
ping n _ _ = [speed n] |> Proc (pong (n + 1))
pong n _ _ = [speed n] |> Proc (ping (n `mod` 200))"
    ));
    let (brief, long) = (bench.run_as_c(file, "1 end"), bench.run_as_c(file, "10001 end"));
    assert!(long.commands.len() > 1_000_000);
    assert_eq!((long.ending, long.stack_spread), (Ending::Stopped, brief.stack_spread));
}

#[test]
fn the_three_compositions() {
    check(
        "say n = atomic [speed n]
mail (m : _) _ | m > 0 = [Deq m, speed m] |> Terminate
go _ _ = [Deq 0] |> (say 1 >>> say 2 <|> say 3 >>> wait 5 >>> say 4)
  >>> (Proc mail <+> wait 10 >>> say 5) >>> (Proc mail <+> wait 10 >>> say 6)",
        "20 In_1 77",
        expect!["0:1 0:3 0:2 5:4 15:5 20:77 Terminated"],
    );
}

#[test]
fn a_full_mailbox_loses_its_oldest_message() {
    let script = (1..=20).map(|n| format!("{n} In_1 {n}")).join("; ");
    check(
        "go _ _ = [] |> wait 30 >>> Proc (\\ms _ -> map speed [length ms, head ms, last ms] |> Terminate)",
        &script,
        expect!["30:16 30:5 30:20 Terminated"],
    );
}

#[test]
fn the_mailbox_can_be_emptied_in_one_step() {
    let script = (1..=20).map(|n| format!("{n} In_1 {n}")).join("; ");
    check(
        "go ms _ = map Deq ms ++ [speed (length ms)] |> wait 18 >>> Proc go",
        &format!("{script}; 60 end"),
        expect!["0:1 18:16 36:2 54:0 Stopped"],
    );
}

#[test]
fn the_number_of_actions_can_depend_on_a_reading() {
    check(
        "go (m : _) s = Deq m : [speed k | k <- [1 .. m], odd k] ++ [speed 0, speed 9] |> Proc go",
        "1 In_1 5",
        expect!["0:0 0:9 1:1 1:3 1:5 1:0 1:9 Stopped"],
    );
}

#[test]
fn records_derived_instances_and_default_rules() {
    check(
        "data St = St { total :: Int, turn :: MotorDirection } deriving (Eq, Ord)
bonus :: Int -> Int
bonus 3 = 100
bonus'default _ = 0
go _ _ = [Set St { total = 0, turn = Off }] |> Proc add
add (m : _) s | s < s { total = 9 } =
  [Deq m, Set s { total = total s + m, turn = succ (turn s) }, speed (bonus m + fromEnum (turn s))]
    |> Proc add",
        "1 In_1 3; 2 In_1 7; 3 In_1 1",
        expect!["0:0 1:101 2:2 Stopped"],
    );
}

#[test]
fn a_rule_that_needs_the_state_waits_for_it() {
    check(
        "go _ _ = [] |> Proc reader <|> wait 7 >>> atomic [Set (Just 9)]
reader _ (Just n) = [speed n] |> Terminate",
        "",
        expect!["7:9 Terminated"],
    );
}

#[test]
fn higher_order_and_overloaded_calls() {
    check(
        "class Gain a where
  gain :: a -> Int -> Int
data Soft = Soft
data Hard = Hard Int
instance Gain Soft where
  gain _ = (`div` 2)
instance Gain Hard where
  gain (Hard k) = (* k)
instance (Gain a, Gain b) => Gain (a, b) where
  gain (a, b) = gain a . gain b
twice f = f . f
go _ _ = [Deq 0] |> Proc (react (+ 1))
react f (m : _) _ =
  Deq m : map (speed . ($ m)) [f, twice (gain Soft), gain (Soft, Hard m), \\k -> sum (zipWith (*) [k, 2] [1 ..])]
    |> Proc (react (if even m then (+ m) else max 50))",
        "1 In_1 8; 2 In_1 13; 3 In_1 5",
        expect!["1:9 1:2 1:32 1:12 2:21 2:3 2:84 2:17 3:50 3:1 3:12 3:9 Stopped"],
    );
}

#[test]
fn recursion_on_what_the_sensors_say() {
    check(
        "fib :: Int -> Int
fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)
collatz :: Int -> Int -> Int
collatz steps n | n <= 1 = steps
                | even n = collatz (steps + 1) (n `div` 2)
                | otherwise = collatz (steps + 1) (3 * n + 1)
blink n = if n == 0 then Terminate else atomic [speed n] >>> wait 1 >>> blink (n - 1)
go (m : _) _ = [Deq m, speed (fib m), speed (collatz 0 (m + 17))] |> blink (m `mod` 4) >>> Proc go",
        "5 In_1 10",
        expect!["0:0 0:12 5:55 5:111 5:2 6:1 Stopped"],
    );
}

#[test]
fn what_is_never_needed_does_no_harm() {
    check(
        "go (m : _) _ = [Deq m] |> Proc (pick m (100 `div` m) (error \"unused\"))
pick :: Int -> Int -> Int -> Process Int RobotCmd ()
pick m ratio unused _ _ = [speed (if m == 0 then 1 else if m > 50 then unused else ratio)] |> Proc go",
        "1 In_1 4; 2 In_1 51",
        expect!["0:1 1:25 Error"],
    );
}

#[test]
fn division_rounds_as_in_curry() {
    check(
        "go (m : _) _ = Deq m : [speed (100 + f m d) | f <- [div, mod, quot, rem], d <- [m - 4]] |> Proc go",
        "1 In_1 1; 2 In_1 -9; 3 In_1 3000; 4 In_1 4",
        expect![
            "0:100 0:100 0:100 0:100 1:99 1:98 1:100 1:101 2:100 2:91 2:100 2:91 3:101 3:104 3:101 3:104 DivisionByZero"
        ],
    );
}

#[test]
fn the_brick_stops_at_its_limits() {
    check(
        "go (m : _) _ = [Deq m, speed (m * m `div` 200)] |> Proc go",
        "1 In_1 181; 2 In_1 182",
        expect!["0:0 1:163 Overflow"],
    );
    check(
        "depth n = if n == 0 then 0 else 1 + depth (n - 1)
go (m : _) _ = [Deq m, speed (depth m)] |> Proc go",
        "1 In_1 100; 2 In_1 200",
        expect!["0:0 1:100 TooDeep"],
    );
    check("go _ _ = [] |> wait 100 <|> wait 1 >>> Proc go", "90 end", expect!["TooManyProcesses"]);
}

#[test]
fn time_goes_on_past_sixteen_bits() {
    check(
        "go _ _ = [speed 1] |> wait 30000 >>> Proc go",
        "100000 end",
        expect!["0:1 30000:1 60000:1 90000:1 Stopped"],
    );
}

#[test]
fn mistakes_in_a_script_name_their_line() {
    let mut bench = Bench::new();
    let file = bench.example("Sorter");
    let scripts =
        ["\n5 In_4 1", "5 In_1 x", "9 In_1 1\n5 In_1 2", "1.5 In_1 1", "5 end\n6 In_1 1", "5"];
    let messages = scripts.map(|script| match bench.simulate(file, script).1 {
        Outcome::Error(message) => message.split_once("script:").unwrap().1.to_owned(),
        other => panic!("{other:?}"),
    });
    expect![[r#"
        2: `In_4` is not In_1, In_2 or In_3
        1: `x` is not `pressed`, `released` or a number from -32768 to 32767
        2: the time goes back from 9
        1: `1.5` is not a time in milliseconds
        2: nothing may follow `end`
        1: expected `TIME PORT VALUE` or `TIME end`, but found "5""#]]
    .assert_eq(&messages.join("\n"));
}
