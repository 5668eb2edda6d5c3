//! `haldi verify` on programs and their traces.

use crate::sandbox::{Sandbox, run_in_workspace};

/// The output must have each of the texts.
#[track_caller]
fn check(arguments: &str, code: i32, texts: &[&str]) {
    let arguments: Vec<&str> = ["verify"].into_iter().chain(arguments.split(' ')).collect();
    let run = run_in_workspace("concurrency", &arguments);
    assert_eq!(run.code, Some(code), "{run}");
    for text in texts {
        assert!(run.stdout.contains(text), "no `{text}` in\n{run}");
    }
}

#[test]
fn the_search_finds_the_writers_left_waiting() {
    check("Writers --explore", 1, &["deadlock", "Writers.curry:"]);
    check("Writers -e joined --explore", 0, &[]);
}

#[test]
fn the_search_finds_the_interleaved_requests() {
    check("ClientServer --explore", 1, &["violated: safe", "sets set0", "sets value42"]);
    check("ClientServer -e locked --explore", 0, &[]);
}

#[test]
fn a_reversal_is_found_in_a_run_that_does_not_deadlock() {
    check("Reversal", 1, &["a cycle of 2 locks", "Reversal.curry:"]);
    check("Reversal -e gated", 0, &[]);
}

#[test]
fn a_listener_can_forbid_the_reverse_order() {
    check("Reversal -e listening", 1, &["violated: order", "for t = 1"]);
}

#[test]
fn one_quiet_dinner_shows_the_cycle_of_five() {
    check("Philosophers -e quiet", 1, &["All have eaten.", "a cycle of 5 locks"]);
}

#[test]
fn the_search_finds_the_philosophers_starving() {
    check("Philosophers --explore", 1, &["wait-for cycle"]);
}

#[test]
fn philosophers_who_order_their_forks_are_clean() {
    check("Philosophers -e ordered", 0, &["All have eaten."]);
    check("Philosophers -e ordered --explore", 0, &[]);
}

const COUNTER: &str = r#"
//- Counter.curry
{-# LTL tidy: forall t l. G (takes(t,l) -> F releases(t,l)) #-}
import Control.Concurrent
import Data.IORef
import Test.LTL

together actions = mapM start actions >>= mapM_ readMVar
 where start action = newEmptyMVar >>= \done -> forkIO (action >> putMVar done ()) >> return done

main = do
  total <- newIORef 0
  let add name = putStrLn name >> readIORef total >>= writeIORef total . (+ 1)
  together [add "a", add "b"]
  sum <- readIORef total
  if sum == 2 then mark "right" else error "an update was lost"

leak = newMVar () >>= takeMVar

spin = newMVar 0 >>= \m -> forkIO (loop m) >> loop m
 where loop m = modifyMVar_ m (\n -> return $! n + 1) >> yield >> loop m

pay :: Int -> IO Int
pay n = mark "paying" >> return (twice n)

twice :: Int -> Int
twice n = 2 * n

late = do
  putStrLn "once"
  check "small" "G !returns(pay, 8)"
  mapM_ (\n -> pay (n + 1)) [1 .. 5]

saves = together [writeFile "out" "a", appendFile "out" "b"]
"#;

#[track_caller]
fn check_counter(sandbox: &Sandbox, arguments: &[&str], code: i32, texts: &[&str]) -> String {
    let run = sandbox.run(arguments);
    assert_eq!(run.code, Some(code), "{run}");
    let output = run.to_string();
    texts.iter().for_each(|text| assert!(output.contains(text), "no `{text}` in\n{run}"));
    output
}

#[test]
fn a_failing_schedule_is_a_trace_that_fails_again() {
    let sandbox = Sandbox::new(COUNTER);
    let search = ["verify", "Counter", "--explore", "--record", "lost.trace"];
    check_counter(&sandbox, &search, 1, &["an update was lost", "with 1 preemption."]);
    check_counter(&sandbox, &["verify", "lost.trace"], 6, &["an update was lost"]);
    let other = ["verify", "lost.trace", "--ltl", "F right"];
    check_counter(&sandbox, &other, 1, &["violated: F right"]);
    check_counter(&sandbox, &["verify", "lost.trace", "--seed", "1"], 2, &["--seed does not"]);
}

#[test]
fn a_bound_is_never_a_success() {
    let sandbox = Sandbox::new(COUNTER);
    let gentle = ["verify", "Counter", "--explore", "--max-preemptions", "0"];
    check_counter(&sandbox, &gentle, 5, &["every schedule with at most 0 preemptions."]);
    let endless = ["verify", "Counter", "-e", "spin", "--explore", "--max-turns", "10"];
    check_counter(&sandbox, &endless, 5, &["--max-turns", "undecided so far: tidy"]);
    let few = [
        "verify",
        "Counter",
        "-e",
        "spin",
        "--explore",
        "--max-turns",
        "50",
        "--max-schedules",
        "3",
    ];
    check_counter(&sandbox, &few, 5, &["--max-schedules"]);
}

#[test]
fn a_search_writes_no_file() {
    let sandbox = Sandbox::new(COUNTER);
    sandbox.write("out", "mine");
    check_counter(&sandbox, &["verify", "Counter", "-e", "saves", "--explore"], 0, &["explored"]);
    assert_eq!(sandbox.read("out"), b"mine");
}

#[test]
fn formulas_come_from_pragmas_and_from_the_program() {
    let sandbox = Sandbox::new(COUNTER);
    check_counter(&sandbox, &["verify", "Counter", "-e", "leak"], 1, &["violated: tidy"]);
    let late = check_counter(&sandbox, &["run", "Counter", "-e", "late"], 1, &["pay returns 8"]);
    assert_eq!(late.matches("once").count(), 1, "{late}");
    let bad = ["verify", "Counter", "-e", "check \"x\" \"G (a\""];
    check_counter(&sandbox, &bad, 2, &["in the formula `x`", "column"]);
}

#[test]
fn calls_and_returns_are_propositions() {
    let sandbox = Sandbox::new(COUNTER);
    let verify = |formula| ["verify", "Counter", "-e", "pay (1 + 2) >>= print", "--ltl", formula];
    let order = "calls(pay, 3) & X (paying & X returns(pay))";
    check_counter(&sandbox, &verify(order), 0, &["satisfied"]);
    check_counter(&sandbox, &verify("G !returns(twice, 6)"), 1, &["twice returns 6"]);
    check_counter(&sandbox, &verify("G !calls(pya)"), 0, &["`pya`, which is no function"]);
}
