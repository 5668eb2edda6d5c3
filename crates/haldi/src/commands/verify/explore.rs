//! `haldi verify --explore`

use std::{
    num::{NonZeroU64, NonZeroUsize},
    path::Path,
    time::{Duration, Instant},
};

use haldi_debugger::{Obstacle, ScheduleSearch, Searched, Subject};
use haldi_machine::{Schedule, Turns, host::World};
use haldi_verify::{
    Verdict,
    explore::{Bounds, Covered, Found, Method, Stopper},
};
use itertools::Itertools;

use super::{monitoring::print, program};
use crate::{
    evaluation::{Driver, recorder},
    exit::{Exit, Outcome},
    interrupt,
    options::positive,
    terminal,
};

const DEFAULT_TIMEOUT: u64 = 30;
/// A schedule is printed with at most this many of its switches, the last ones.
const SHOWN_STREAKS: usize = 40;

#[derive(clap::Args)]
#[command(next_help_heading = "Search of schedules")]
pub(super) struct ExploreOptions {
    /// Search the schedules for one that goes wrong, and print a short one
    #[arg(long, conflicts_with = "keep_going")]
    pub(super) explore: bool,
    /// List each distinct output and ending, and go on after a failure
    #[arg(long, requires = "explore")]
    outcomes: bool,
    /// Try every schedule, even those that differ in nothing that matters
    #[arg(long, requires = "explore")]
    no_reduction: bool,
    /// The most switches away from a thread that could go on [default: no bound]
    #[arg(long, value_name = "N", requires = "explore")]
    max_preemptions: Option<u32>,
    /// The most schedules to run [default: 1000000]
    #[arg(long, value_name = "N", requires = "explore", value_parser = positive::<NonZeroU64>)]
    max_schedules: Option<NonZeroU64>,
    /// The most turns of a schedule, after the first fork [default: 10000]
    #[arg(long, value_name = "N", requires = "explore", value_parser = positive::<NonZeroUsize>)]
    max_turns: Option<NonZeroUsize>,
    /// Give up after this long [default: 30]
    #[arg(long, value_name = "SECONDS", requires = "explore", value_parser = positive::<NonZeroU64>)]
    timeout: Option<NonZeroU64>,
}

impl ExploreOptions {
    fn bounds(&self) -> Bounds {
        let default = Bounds::default();
        Bounds {
            schedules: self.max_schedules.map_or(default.schedules, u64::from),
            turns: self.max_turns.map_or(default.turns, usize::from),
            preemptions: self.max_preemptions,
        }
    }

    fn timeout(&self) -> Duration {
        Duration::from_secs(self.timeout.map_or(DEFAULT_TIMEOUT, u64::from))
    }

    pub(super) fn run(
        &self,
        mut subject: Subject,
        world: impl World + 'static,
        record: Option<&Path>,
    ) -> Outcome {
        let method = if self.no_reduction { Method::Exhaustive } else { Method::Combined };
        let search =
            ScheduleSearch { bounds: self.bounds(), method, lists_outcomes: self.outcomes };
        let (started, mut is_interrupted) = (Instant::now(), false);
        let searched = search.run(&subject, world, &mut || {
            is_interrupted |= interrupt::take();
            is_interrupted || started.elapsed() > self.timeout()
        });
        if self.outcomes {
            print(&format!("{}:\n", counted(searched.outcomes.len() as u64, "outcome")))?;
            searched.outcomes.iter().try_for_each(|outcome| print(&format!("  {outcome}\n")))?;
        }
        let Some(turns) = searched.failure.as_ref().or(searched.reversal.as_ref()) else {
            let exit = self.report_coverage(&searched, is_interrupted)?;
            let exit = report_formulas(&searched, exit)?;
            record
                .iter()
                .for_each(|_| terminal::say("No schedule went wrong, so none is recorded."));
            return Ok(exit);
        };
        subject.options.schedule = Schedule::Directed;
        let recorder = recorder(record, &subject)?;
        let run = searched.replay(&mut subject, turns, recorder);
        let ran = Driver::default().drive(run, &subject, || true)?;
        let chart = Some(ran.findings.chart.clone()).filter(|it| {
            !it.is_empty() && !ran.findings.is_failure() && searched.failure.is_some()
        });
        program::report(ran)?;
        chart
            .iter()
            .try_for_each(|chart| print(&format!("\n  The events that led there:\n{chart}")))?;
        print(&format!("\n{}\n", describe(&searched, turns)))?;
        if !matches!(searched.exploration.result, Found::Failure(_)) {
            self.report_coverage(&searched, is_interrupted)?;
        }
        terminal::say(match record {
            Some(path) => format!("`haldi debug {}` steps through it.", path.display()),
            None => "`--record TRACE` keeps it for the debugger.".to_owned(),
        });
        Ok(Exit::Finding)
    }

    fn report_coverage(&self, searched: &Searched, is_interrupted: bool) -> Outcome {
        let (bounds, runs) = (self.bounds(), counted(searched.exploration.schedules, "run"));
        let is_clean = searched.failure.is_none() && searched.reversal.is_none();
        let verdict = if is_clean { ", and none goes wrong" } else { "" };
        let (by, covered) = match (&searched.exploration.result, &searched.obstacle) {
            (Found::Nothing, None) => {
                print(&format!("explored: every schedule is covered by {runs}{verdict}\n"))?;
                return Ok(Exit::Success);
            }
            (Found::Endless, None) => {
                print(&format!(
                    "inconclusive: some schedules never end\n  \
                     Every state that the program can reach is covered by {runs}{verdict}.\n"
                ))?;
                return Ok(Exit::LimitReached);
            }
            (&Found::Stopped { by, covered }, _) => (by, covered),
            _ => (Stopper::System, None),
        };
        let cause = match (by, &searched.obstacle) {
            (_, Some(Obstacle::Limit(limit))) => limit.to_string(),
            (_, Some(Obstacle::Effect(name))) => {
                format!("the program needs `{name}`, which cannot be repeated for each schedule")
            }
            (Stopper::Schedules, _) => {
                format!(
                    "the limit of {} was reached (--max-schedules)",
                    counted(bounds.schedules, "run")
                )
            }
            (Stopper::Turns, _) => {
                format!("a schedule reached the limit of {} turns (--max-turns)", bounds.turns)
            }
            (Stopper::Preemptions, _) => {
                "some schedules have more preemptions than the bound (--max-preemptions)".to_owned()
            }
            (Stopper::System, _) if is_interrupted => "the search was interrupted".to_owned(),
            (Stopper::System, _) => {
                format!("the limit of {} s was reached (--timeout)", self.timeout().as_secs())
            }
        };
        let coverage = match covered {
            Some(Covered { preemptions, turns }) => format!(
                "They cover every schedule with at most {}{}",
                counted(preemptions.into(), "preemption"),
                turns
                    .map(|it| format!(", for {it} turns after the first fork"))
                    .unwrap_or_default()
            ),
            None => "They do not yet cover all schedules without a preemption".to_owned(),
        };
        print(&format!("inconclusive: {cause}\n  {runs} made{verdict}. {coverage}.\n"))?;
        Ok(if is_interrupted { Exit::Interrupted } else { Exit::LimitReached })
    }
}

/// When no schedule has violated a formula.
fn report_formulas(searched: &Searched, mut exit: Exit) -> Outcome {
    let word =
        if exit == Exit::Success { "satisfied in every schedule" } else { "undecided so far" };
    for (property, verdict) in searched.monitors.verdicts().unique_by(|&(property, _)| property) {
        if let Verdict::Inconclusive(reason) = verdict {
            exit = exit.and(Exit::LimitReached);
            print(&format!("inconclusive: {property}\n  {reason}\n"))?;
        } else {
            print(&format!("{word}: {property}\n"))?;
        }
    }
    searched.warnings.iter().for_each(terminal::warning);
    Ok(exit)
}

fn describe(searched: &Searched, turns: &Turns) -> String {
    let skipped = turns.streaks().len().saturating_sub(SHOWN_STREAKS);
    let streaks = turns.streaks().skip(skipped).map(|(thread, count)| format!("{thread}×{count}"));
    let streaks = (skipped > 0).then(|| "…".to_owned()).into_iter().chain(streaks).join(" ");
    let length = counted(turns.len(), "turn");
    let heading = match &searched.exploration.result {
        Found::Failure(schedule) => format!(
            "Found in run {}: a failing schedule of {length} with {}.",
            searched.exploration.schedules,
            counted(schedule.preemptions.into(), "preemption"),
        ),
        _ => format!("That is a schedule of {length}."),
    };
    if turns.is_empty() { heading } else { format!("{heading}\n  Thread×turns: {streaks}") }
}

fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
