//! `haldi verify` on one run: a live one, or that of a trace.

use std::path::Path;

use haldi_debugger::{Findings, Run, Subject};
use haldi_machine::Outcome as Ending;
use haldi_trace::Trace;

use super::monitoring::{MonitorOptions, print};
use crate::{
    evaluation::{Driver, Ran, conclude},
    exit::{Exit, Failure, Outcome},
    session::Session,
    terminal,
};

pub(super) fn check_trace(
    session: &Session,
    path: &Path,
    monitoring: &MonitorOptions,
    keeps_going: bool,
) -> Outcome {
    let unreadable =
        |cause| Failure::bad_input(format!("cannot open the trace {}: {cause}", path.display()));
    let trace = Trace::open(path).map_err(|error| unreadable(error.to_string()))?;
    let subject = Subject::recorded(session.workspace.settings(), &trace.setup);
    let mut subject = subject.map_err(unreadable)?;
    monitoring.apply(session, &mut subject, &trace.setup.formulas)?;
    let run = Run::replay(&mut subject, trace);
    let driver = Driver { shows_answers: false, keeps_going, filter: None };
    report(driver.drive(run, &subject, || true)?)
}

/// Prints what the run has shown, and says how it ended if that was not well.
pub(super) fn report(ran: Ran) -> Outcome {
    let Ran { ending, findings, is_interrupted, is_deadlocked, .. } = ran;
    let found = report_findings(&findings)?;
    if let Some(cause) = findings.bad_formula {
        return Err(Failure::bad_input(cause));
    }
    let is_explained = is_deadlocked && findings.deadlock.is_some();
    let ended = match ending {
        _ if is_explained => Exit::Finding,
        Some(Ending::Value | Ending::Exit(0)) if findings.crash.is_some() => Exit::Raised,
        Some(ending) => conclude(ending).unwrap_or_else(Failure::report),
        None if is_interrupted => {
            terminal::say("\nInterrupted.");
            Exit::Interrupted
        }
        None if found == Exit::Finding => found,
        None => {
            print("inconclusive: the recording stops before the run has ended\n")?;
            Exit::LimitReached
        }
    };
    let ended = if ended.code() == 0 { Exit::Success } else { ended };
    Ok(ended.and(found))
}

fn report_findings(findings: &Findings) -> Outcome {
    let Findings { verdicts, deadlock, reversals, chart, .. } = findings;
    let mut reports = vec![verdicts.clone()];
    reports
        .extend(deadlock.iter().map(|it| format!("{it}\n  The events that led there:\n{chart}")));
    reports.extend(reversals.iter().cloned());
    reports.push(
        match (reversals.is_empty(), findings.has_all_reversals) {
            (true, true) if !findings.is_failure() => "locks: nothing to report in this run\n",
            (true, false) => {
                "inconclusive: the locks nest in too many ways to rule out a reversal\n"
            }
            (false, false) => "There may be more reversals.\n",
            (_, true) => "",
        }
        .to_owned(),
    );
    reports.retain(|report| !report.is_empty());
    for (index, report) in reports.iter().enumerate() {
        // Reports of several lines are set apart.
        let follows_long = index > 0 && reports[index - 1].contains("\n ");
        print(&format!("{}{report}", if follows_long { "\n" } else { "" }))?;
    }
    findings.warnings.iter().for_each(terminal::warning);
    let is_inconclusive = findings.monitors.outcome() == haldi_verify::Outcome::Inconclusive;
    Ok(if findings.is_failure() || !reversals.is_empty() {
        Exit::Finding
    } else if is_inconclusive || !findings.has_all_reversals {
        Exit::LimitReached
    } else {
        Exit::Success
    })
}
