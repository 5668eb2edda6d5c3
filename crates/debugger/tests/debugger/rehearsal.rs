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
