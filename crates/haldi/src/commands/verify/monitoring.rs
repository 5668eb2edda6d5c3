//! The formulas of the command line, and the report of what the monitors found.

use std::{
    io::{self, Write},
    num::NonZeroUsize,
};

use haldi_debugger::Subject;
use haldi_project::Limit;
use haldi_verify::{Formula, Limits, LockOrder, Monitors, Names, render_verdicts};

use crate::{
    exit::{Exit, Failure, Outcome},
    options::positive,
    session::Session,
    terminal,
};

#[derive(clap::Args)]
pub(super) struct MonitorOptions {
    /// A formula to check, such as 'G (request -> F reply)' or 'NAME: FORMULA'; may be repeated
    #[arg(long = "ltl", value_name = "FORMULA", allow_hyphen_values = true)]
    formulas: Vec<String>,
    /// The most events in a report [default: 200]
    #[arg(long, value_name = "N", value_parser = positive::<NonZeroUsize>)]
    history: Option<NonZeroUsize>,
    /// The most states in a formula's automaton [default: 100000]
    #[arg(long, value_name = "N", help_heading = "Limits", value_parser = positive::<NonZeroUsize>)]
    max_states: Option<NonZeroUsize>,
    /// The most choices of values that a formula keeps apart [default: 1000000]
    #[arg(long, value_name = "N", help_heading = "Limits", value_parser = positive::<NonZeroUsize>)]
    max_instances: Option<NonZeroUsize>,
}

impl MonitorOptions {
    pub(super) fn monitors(&self, session: &Session) -> Outcome<Monitors> {
        let default = Limits::default();
        let mut monitors = Monitors::new(Limits {
            states: self.max_states.map_or(default.states, usize::from),
            instances: self.max_instances.map_or(default.instances, usize::from),
            history: self.history.map_or(default.history, usize::from),
        });
        for argument in &self.formulas {
            let (name, formula) = read(argument, session.workspace.settings().limits.nesting)?;
            monitors.add(name, formula);
        }
        Ok(monitors)
    }

    /// Has these formulas checked in a run, with those of its trace and of its pragmas.
    pub(super) fn apply(
        &self,
        session: &Session,
        subject: &mut Subject,
        recorded: &[String],
    ) -> Outcome<()> {
        (subject.monitors, subject.formulas) = (self.monitors(session)?, self.formulas.clone());
        let others = recorded.iter().filter(|it| !self.formulas.contains(it));
        subject.monitor(&others.cloned().collect::<Vec<_>>()).map_err(Failure::bad_input)
    }
}

fn read(argument: &str, max_nesting: usize) -> Outcome<(Option<&str>, Formula)> {
    let (name, text) = Formula::split_name(argument);
    // Blanks in place of the name keep the columns those of the argument.
    let blanks = " ".repeat(argument.chars().count() - text.chars().count());
    let text = blanks + text;
    let formula = Formula::parse_within(&text, max_nesting).map_err(|error| {
        if error.is_limit {
            let message = format!("in --ltl, {error}; {}", Limit::Nesting.how_to_raise());
            return Failure::new(Exit::LimitReached, message);
        }
        Failure::bad_input(format!("in --ltl, {}", error.render(&text)))
    })?;
    Ok((name, formula))
}

/// Prints the verdicts and the warnings.
pub(super) fn report(monitors: &Monitors, names: &dyn Names) -> Outcome {
    print(&render_verdicts(monitors, names))?;
    monitors.warnings().iter().for_each(terminal::warning);
    Ok(match monitors.outcome() {
        haldi_verify::Outcome::Clean => Exit::Success,
        haldi_verify::Outcome::Inconclusive => Exit::LimitReached,
        haldi_verify::Outcome::Violated => Exit::Finding,
    })
}

pub(super) fn report_reversals(order: &LockOrder, names: &dyn Names) -> Outcome {
    let reversals = order.search_reversals();
    reversals.found.iter().try_for_each(|reversal| print(&reversal.render(names)))?;
    Ok(match (reversals.found.is_empty(), reversals.is_complete) {
        (true, true) => Exit::Success,
        (true, false) => {
            print("inconclusive: the locks nest in too many ways to rule out a reversal\n")?;
            Exit::LimitReached
        }
        (false, is_complete) => {
            if !is_complete {
                print("There may be more reversals.\n")?;
            }
            Exit::Finding
        }
    })
}

/// A reader that has seen enough must not turn a violation into a success.
pub(super) fn print(text: &str) -> Outcome<()> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => Ok(result?),
    }
}
