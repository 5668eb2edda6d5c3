use haldi_debugger::{Breakpoint, BreakpointId, Debugger, Filter, Halt, Motion, Site};

use crate::fixture::{launch, output};

const ID: BreakpointId = BreakpointId(1);

fn on_line(debugger: &Debugger, line: u32) -> Breakpoint {
    Site::Source { source: debugger.subject().main_source(), line, column: None }.into()
}

/// The call on top of the stack at each stop.
fn hits(goal: &str, breakpoint: impl FnOnce(&Debugger) -> Breakpoint) -> Vec<String> {
    let mut debugger = launch(goal);
    debugger.set_breakpoint(ID, breakpoint(&debugger)).unwrap();
    let hit = || {
        let is_hit = matches!(debugger.go(Motion::Continue), Ok(Halt::Stopped(_)));
        is_hit.then(|| debugger.stack(0, 1).remove(0).name)
    };
    std::iter::from_fn(hit).collect()
}

#[test]
fn a_line_is_a_rule_or_a_guard_or_the_next_of_those() {
    assert_eq!(hits("leq (S Z) (S Z)", |it| on_line(it, 2)), ["leq Z Z"]);
    assert_eq!(hits("map sign [1, -1]", |it| on_line(it, 10)), ["sign (-1)"]);
    assert_eq!(hits("sign 1", |it| on_line(it, 7)), ["sign 1"]);
    let mut debugger = launch("()");
    assert!(debugger.set_breakpoint(ID, on_line(&debugger, 99)).unwrap_err().contains("no rule"));
}

#[test]
fn conditions_and_hit_counts_select_among_hits() {
    let count = || Breakpoint::from(Site::Function("count".to_owned()));
    let text = |text: &str| Some(text.to_owned());
    assert_eq!(
        hits("count 5", |_| Breakpoint { condition: text("n == 2"), ..count() }),
        ["count (3 - 1)"]
    );
    assert_eq!(hits("count 5", |_| Breakpoint { hit_condition: text("% 3"), ..count() }).len(), 2);
    assert_eq!(
        hits("count 5", |_| Breakpoint { hit_condition: text("== 1"), ..count() }),
        ["count 5"]
    );
    assert_eq!(hits("count 1", |_| Breakpoint { condition: text("n ++ n"), ..count() }).len(), 2);
}

#[test]
fn a_log_point_prints_and_goes_on() {
    let mut debugger = launch("count 1");
    let log_message = Some("n is {n}, {n +} {".to_owned());
    debugger.set_breakpoint(ID, Breakpoint { log_message, ..on_line(&debugger, 14) }).unwrap();
    assert!(matches!(debugger.go(Motion::Continue), Ok(Halt::Ended(_))));
    let lines: Vec<_> = output(&mut debugger)
        .lines()
        .map(|line| line.chars().take(9).collect::<String>())
        .collect();
    assert_eq!(lines, ["n is 1, <", "n is 0, <", "0"]);
}

#[test]
fn bindings_and_filters_stop_the_run() {
    let count = |goal, site: Site| hits(goal, |_| site.into()).len();
    assert_eq!(count("leq x (S Z) where x free", Site::Variable(0)), 2);
    assert_eq!(count("leq x (S Z) where x free", Site::Filter(Filter::Choice)), 2);
    assert_eq!(count("leq x (S Z) where x free", Site::Filter(Filter::Answer)), 3);
    assert_eq!(count("sign (0 ? 1)", Site::Filter(Filter::Failure)), 1);
    assert_eq!(count("sign x =:= 1 & x =:= 1 where x free", Site::Filter(Filter::Suspension)), 1);
    assert_eq!(count("sign (error \"no\")", Site::Filter(Filter::Error)), 1);
}
