//! What the monitors and the order of locks have found, in words.

use haldi_machine::{Intent, MAIN_THREAD, Machine, Outcome};
use haldi_verify::{self as verify, Action, Deadlock, Monitors, Verdict, render_verdicts};
use itertools::Itertools;

use crate::{
    Subject,
    acts::{SourceNames, access_of},
    breakpoints::functions_named,
    watch::Watch,
};

pub struct Findings {
    /// At the end of a run, their open obligations have become violations.
    pub monitors: Monitors,
    /// Each violation in full.
    pub violations: Vec<String>,
    /// Those, and a line for every other formula.
    pub verdicts: String,
    pub deadlock: Option<String>,
    pub reversals: Vec<String>,
    /// False if there may be more reversals.
    pub has_all_reversals: bool,
    /// The latest events, as a message sequence chart.
    pub chart: String,
    pub warnings: Vec<String>,
    /// What is wrong with a formula that the program gave to `check`.
    pub bad_formula: Option<String>,
    /// Of the first forked thread that an error has ended.
    pub crash: Option<String>,
}

impl Findings {
    /// Whether the run has gone wrong. A reversal only shows that another could.
    pub fn is_failure(&self) -> bool {
        self.deadlock.is_some() || !self.violations.is_empty() || self.bad_formula.is_some()
    }

    /// Why the run has just stopped.
    pub fn latest_failure(&self) -> &str {
        let failure =
            self.bad_formula.as_ref().or(self.violations.last()).or(self.deadlock.as_ref());
        failure.map_or("", |it| it.trim_end())
    }

    /// All but the chart.
    pub fn text(&self) -> String {
        let errors = self.bad_formula.iter().map(|it| format!("error: {it}"));
        let reports = [&self.verdicts].into_iter().chain(&self.deadlock).chain(&self.reversals);
        let warnings = self.warnings.iter().map(|it| format!("warning: {it}"));
        let parts = errors.chain(reports.map(|it| it.trim_end().to_owned())).chain(warnings);
        parts.filter(|it| !it.is_empty()).join("\n")
    }
}

pub(crate) fn word_for(verdict: &Verdict) -> &'static str {
    match verdict {
        Verdict::Undecided => "undecided",
        Verdict::Satisfied => "satisfied",
        Verdict::Violated(_) => "violated",
        Verdict::Inconclusive(_) => "inconclusive",
    }
}

/// A run that met a limit might have gone on.
pub(crate) fn is_final(ending: Option<&Outcome>) -> bool {
    ending.is_some_and(|it| !matches!(it, Outcome::Limit(_)))
}

impl Watch {
    pub(crate) fn findings(
        &self,
        subject: &Subject,
        machine: &Machine,
        ending: Option<&Outcome>,
    ) -> Findings {
        let (names, mut monitors) = (SourceNames { subject, watch: self }, self.monitors.clone());
        if is_final(ending) {
            monitors.finish();
        }
        let reversals = self.locks.search_reversals();
        Findings {
            violations: monitors.violations().map(|it| it.render(&names)).collect(),
            verdicts: render_verdicts(&monitors, &names),
            deadlock: self.deadlock(machine, ending).map(|it| it.render(&names)),
            reversals: reversals.found.iter().map(|it| it.render(&names)).collect(),
            has_all_reversals: reversals.is_complete,
            chart: if monitors.events() == 0 { String::new() } else { monitors.chart(&names) },
            warnings: warnings(subject, &monitors),
            bad_formula: self.bad_formula.clone(),
            crash: self.crash.as_ref().map(|(thread, error)| format!("thread {thread}: {error}")),
            monitors,
        }
    }

    /// The threads that can never go on: all of them, or those that wait for a lock in vain.
    pub(crate) fn deadlock(&self, machine: &Machine, ending: Option<&Outcome>) -> Option<Deadlock> {
        let threads = machine.threads();
        // A thread may have become blocked without trying, by what another did.
        let waits = threads.iter().filter(|it| !it.can_run).filter_map(|it| {
            let Intent::Access { access, mvar, .. } = it.intent? else { return None };
            let action = Action::Wait { mvar, access: access_of(access) };
            Some(verify::Event {
                thread: it.id,
                site: it.site.map(|it| verify::Site(it.0)),
                action,
            })
        });
        let mut waits = waits.peekable();
        waits.peek()?;
        let mut locks = self.locks.clone();
        waits.for_each(|wait| _ = locks.observe(&wait));
        if machine.is_deadlocked() {
            return Some(locks.deadlock());
        }
        locks.stranded(|thread| match thread {
            MAIN_THREAD => ending != Some(&Outcome::Value),
            _ => threads.binary_search_by_key(&thread, |it| it.id).is_ok(),
        })
    }
}

pub(crate) fn warnings(subject: &Subject, monitors: &Monitors) -> Vec<String> {
    let unknown = monitors.functions().filter(|name| functions_named(subject, name).is_empty());
    let unknown =
        unknown.map(|name| format!("a formula names `{name}`, which is no function here"));
    unknown.chain(monitors.warnings().iter().map(ToString::to_string)).collect()
}
