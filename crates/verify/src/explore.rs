//! A systematic search of schedules.
//!
//! Three searches share the work, since each has programs on which the others get nowhere:
//! - [`reduced`] tries one order of turns that do not affect each other;
//! - [`bounded`], with a rising bound, tries schedules with few preemptions first, and is the one
//!   that can say exactly what is covered when the search is cut short;
//! - [`bounded`] without a bound visits each state once, however many schedules lead to it.
//!
//! **Invariant:** work is counted in turns, so the same program gives the same result.

mod bounded;
mod path;
mod reduced;
mod system;
#[cfg(test)]
mod tests;

pub use self::system::{Pending, Resource, Status, System, Touch, Turn};
use self::{
    bounded::{Bounded, Rounds},
    path::Step,
    reduced::Reduced,
};
use crate::ThreadId;

/// The turns for which the reduced search runs alone. Most small programs need no more.
const HEAD_START: u64 = 2_000;
/// The turns that may go into finding a shorter failure.
const SHORTENING: u64 = 100_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    pub schedules: u64,
    /// In one schedule.
    pub turns: usize,
    pub preemptions: Option<u32>,
}

impl Default for Bounds {
    fn default() -> Bounds {
        Bounds { schedules: 1_000_000, turns: 10_000, preemptions: None }
    }
}

/// All but the first are there to be compared with each other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    #[default]
    Combined,
    PartialOrder,
    States,
    Exhaustive,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Exploration {
    /// How many were run, in whole or in part.
    pub schedules: u64,
    pub result: Found,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Found {
    Failure(Schedule),
    /// Every schedule is covered.
    Nothing,
    /// Every state is covered, but some schedules go round for ever.
    Endless,
    Stopped {
        by: Stopper,
        covered: Option<Covered>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Schedule {
    pub turns: Vec<ThreadId>,
    /// The switches away from a thread that could have gone on.
    pub preemptions: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stopper {
    Schedules,
    Turns,
    Preemptions,
    /// See [`System::must_stop`].
    System,
}

/// Every schedule with at most this many preemptions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Covered {
    pub preemptions: u32,
    /// If not to its end, then for this many turns.
    pub turns: Option<usize>,
}

/// A search that runs a schedule at a time.
trait Search<S: System> {
    fn step(&mut self, system: &mut S) -> Step;

    /// The turns that it has run.
    fn work(&self) -> u64;
}

pub fn explore<S: System>(system: &mut S, bounds: Bounds, method: Method) -> Exploration {
    let is_on = |it| bounds.preemptions.is_none() && (method == it || method == Method::Combined);
    let mut rounds = Rounds::new(bounds, method != Method::Exhaustive);
    let mut has_rounds = bounds.preemptions.is_some() || method == Method::Combined;
    // Each with the work that it is taken to have done before it starts.
    let mut others: Vec<(u64, Box<dyn Search<S> + '_>)> = Vec::new();
    if is_on(Method::PartialOrder) {
        others.push((0, Box::new(Reduced::new(bounds.turns))));
    }
    if is_on(Method::States) || is_on(Method::Exhaustive) {
        let search = Bounded::new(None, bounds.turns, method != Method::Exhaustive);
        others.push((HEAD_START, Box::new(search)));
    }
    let (mut schedules, mut last_stopper) = (0, Stopper::Turns);
    let result = loop {
        let stopped = |by| Found::Stopped { by, covered: rounds.covered() };
        let spent = others.iter().map(|(before, search)| before + search.work());
        let rounds_spent = has_rounds.then(|| HEAD_START + rounds.work());
        let next = spent.chain(rounds_spent).enumerate().min_by_key(|&(_, spent)| spent);
        let Some((next, _)) = next else { break stopped(last_stopper) };
        if system.must_stop() {
            break stopped(Stopper::System);
        } else if schedules == bounds.schedules {
            break stopped(Stopper::Schedules);
        }
        schedules += 1;
        let step = match others.get_mut(next) {
            Some((_, search)) => search.step(system),
            None => rounds.step(system),
        };
        match step {
            Step::Underway => {}
            Step::Failed(schedule) => break Found::Failure(shorten(system, schedule)),
            Step::Exhausted { has_cycle: false } => break Found::Nothing,
            Step::Exhausted { has_cycle: true } => break Found::Endless,
            Step::GaveUp(_) if next < others.len() => drop(others.remove(next)),
            Step::GaveUp(by) => (has_rounds, last_stopper) = (false, by),
        }
    };
    Exploration { schedules, result }
}

/// Looks for a failure with the fewest preemptions, and among those for the shortest.
fn shorten<S: System>(system: &mut S, mut best: Schedule) -> Schedule {
    let (mut work, mut preemptions) = (0, 0);
    while preemptions <= best.preemptions {
        let mut search = Bounded::new(Some(preemptions), best.turns.len(), true);
        while work + search.work() < SHORTENING && !system.must_stop() {
            match search.step(system) {
                Step::Underway => {}
                Step::Failed(found) => {
                    if (found.preemptions, found.turns.len()) < (best.preemptions, best.turns.len())
                    {
                        best = found;
                    }
                    search.horizon = best.turns.len().saturating_sub(1);
                }
                Step::Exhausted { .. } | Step::GaveUp(_) => break,
            }
        }
        (work, preemptions) = (work + search.work(), preemptions + 1);
    }
    best
}
