//! `haldi verify` on a log.

use std::{fs::File, io, path::Path};

use haldi_project::{Bytes, Limit};
use haldi_verify::{Log, LogError, Monitors};

use super::monitoring::{print, report, report_reversals};
use crate::{
    exit::{Exit, Failure, Outcome},
    session::Session,
    terminal,
};

pub(super) fn is_log(path: &Path) -> bool {
    let has = |wanted| path.extension().is_some_and(|it| it.eq_ignore_ascii_case(wanted));
    path == "-" || has("jsonl") || has("ndjson")
}

pub(super) fn check(session: &Session, path: &Path, mut monitors: Monitors) -> Outcome {
    let longest_line = session.workspace.settings().limits.source_bytes;
    let name = if path == "-" { "stdin".to_owned() } else { path.display().to_string() };
    let mut log = Log::new(&name, longest_line);
    let result = match path == "-" {
        true => log.check(io::stdin().lock(), &mut monitors),
        false => File::open(path).map_err(Into::into).and_then(|it| log.check(it, &mut monitors)),
    };
    if let Err(error) = result {
        // What the earlier lines violated stays violated.
        monitors.violations().try_for_each(|violation| print(&violation.render(&log)))?;
        return Err(failure(error, &name, longest_line));
    }
    if monitors.events() == 0 {
        terminal::warning(format_args!("{name} has no steps"));
    }
    let exit = report(&monitors, &log)?;
    let has_formulas = monitors.verdicts().next().is_some();
    let Some((order, names)) = log.lock_order() else {
        let advice = "there is nothing to check: give a formula, such as --ltl 'G !error'";
        return if has_formulas { Ok(exit) } else { Err(Failure::bad_input(advice)) };
    };
    let mut locks = report_reversals(order, &names)?;
    if let Some(deadlock) = order.stranded(|_| true) {
        print(&deadlock.render(&names))?;
        locks = Exit::Finding;
    }
    if locks == Exit::Success {
        print("no lock order reversal\n")?;
    }
    Ok(exit.and(locks))
}

fn failure(error: LogError, name: &str, longest_line: usize) -> Failure {
    match error {
        LogError::Io(cause) => Failure::bad_input(format!("cannot read {name}: {cause}")),
        LogError::Malformed { .. } => Failure::bad_input(format!("{name}, {error}")),
        LogError::TooLong { .. } => {
            let (limit, remedy) = (Bytes(longest_line), Limit::SourceSize.how_to_raise());
            let message = format!("{name}, {error}: the limit is {limit}; {remedy}");
            Failure::new(Exit::LimitReached, message)
        }
    }
}
