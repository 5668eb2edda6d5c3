use haldi_debugger::{BreakpointId, Debugger, Grain, Halt, Launch, Motion, Reason, Site};
use haldi_machine::Outcome;

use crate::fixture::{Fixture, output};

const LONG: &str = "\
count :: Int -> Int
count n = if n == 0 then 0 else count (n - 1)
mark :: Int -> Int
mark x = x
check :: Int -> Int
check n = if n > 0
  then n + 1
  else n
talk :: IO ()
talk = do
  name <- getLine
  mapM_ (\\n -> putStrLn (name ++ show (count 200000 + n))) [1, 2, 3]
";

fn launch(goal: &str, site: fn(&Debugger) -> Site) -> Debugger {
    let mut debugger =
        Debugger::launch(Fixture::new(LONG).subject(goal), Launch::default()).unwrap();
    debugger.allow_skipping(true);
    debugger.set_breakpoint(BreakpointId(1), site(&debugger).into()).unwrap();
    debugger
}

fn on_mark(_: &Debugger) -> Site {
    Site::Function("mark".into())
}

fn on_then(debugger: &Debugger) -> Site {
    Site::Source { source: debugger.subject().main_source(), line: 7, column: None }
}

#[test]
fn a_run_that_touches_no_breakpoint_is_skipped_and_can_still_be_walked() {
    for (goal, printed) in
        [("talk", "x1\nx2\nx3\n"), ("count 200000 + (1 ? count 400000)", "1\n0\n")]
    {
        let mut debugger = launch(goal, on_mark);
        debugger.feed(Some("x\n"));
        assert_eq!(debugger.go(Motion::Continue), Ok(Halt::Ended(Outcome::Value)));
        assert_eq!(output(&mut debugger), printed);

        assert!(debugger.resume_skipped());
        assert_eq!(debugger.go(Motion::Continue), Ok(Halt::Ended(Outcome::Value)));
        assert_eq!(debugger.go(Motion::StepBack(Grain::Step)), Ok(Halt::Stopped(Reason::Step)));
        assert_eq!(output(&mut debugger), "");
    }
}

#[test]
fn a_breakpoint_in_code_that_would_be_optimised_away_still_stops() {
    for site in [on_mark, on_then] {
        let mut debugger = launch("count 400000 + check (mark 1)", site);
        assert!(matches!(
            debugger.go(Motion::Continue),
            Ok(Halt::Stopped(Reason::Breakpoints(..)))
        ));
        assert!(!debugger.resume_skipped());
    }
}

#[test]
fn the_rest_of_a_run_is_skipped_after_its_last_stop() {
    for (goal, stops, printed) in [
        ("check (mark 1) + count 600000", 1, "2\n"),
        ("count 300000 + check (mark 1) + check (mark 2) + count 900000", 2, "5\n"),
        ("check (mark (1 ? 2)) ? count 600000", 1, "2\n3\n0\n"),
    ] {
        let mut debugger = launch(goal, on_mark);
        for _ in 0..stops {
            let halt = debugger.go(Motion::Continue);
            assert!(matches!(halt, Ok(Halt::Stopped(Reason::Breakpoints(..)))), "{goal}: {halt:?}");
        }
        assert_eq!(debugger.go(Motion::Continue), Ok(Halt::Ended(Outcome::Value)), "{goal}");
        assert_eq!(output(&mut debugger), printed);
        assert!(debugger.resume_skipped(), "{goal}");
    }
}

#[test]
fn passing_a_breakpoint_twice_does_not_hide_its_next_hit() {
    for site in [on_mark, on_then] {
        let mut debugger = launch("check (mark 1) + count 600000 + check (mark 2)", site);
        let mut stops =
            |motion| matches!(debugger.go(motion), Ok(Halt::Stopped(Reason::Breakpoints(..))));
        assert!(stops(Motion::Continue) && !stops(Motion::Goto(0)) && stops(Motion::Continue));
        assert!(stops(Motion::Continue));
    }
}
