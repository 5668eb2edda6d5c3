//! Searching for a language whose terms do not fit the heap, such as sequences with variables
//! that splice.
//!
//! Such a language says what one branch does. The order of branches, time slices, limits, events
//! and checkpoints are the machine's, as for any other goal.

use std::{any::Any, fmt::Debug, sync::Arc};

use rustc_hash::FxHashSet;

use super::{
    Phase, Report, State,
    frontier::Frontier,
    search::{Branch, Start},
};
use crate::{Event, Failure, Limit, Machine, Outcome, Search, Stop, word::Word};

/// A step of a process is a whole unification, so both are far shorter than the interpreter's.
const TIME_SLICE: u64 = 256;
const HEARTBEAT: u64 = 512;

/// One branch of a search. What it does must depend on itself and the ledger alone.
pub trait Process: Any + Debug + Send + Sync {
    fn advance(&mut self, ledger: &mut Ledger) -> Move;

    /// A copy. After a [`Move::Fork`], it goes on with this alternative.
    fn branch(&self, alternative: Option<u32>) -> Arc<dyn Process>;

    /// After a [`Move::Answer`].
    fn answer(&self) -> String;

    /// Of its stack of calls.
    fn depth(&self) -> usize;
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Move {
    /// With something for an observer, or without.
    Onward(Option<Event>),
    Fork {
        alternatives: u32,
    },
    Fail(Failure),
    /// The last answer is one that covers all others.
    Answer {
        is_last: bool,
    },
    OutOfMemory,
}

/// What all branches share.
#[derive(Debug, Clone, Default)]
pub struct Ledger {
    pub steps: u64,
    /// The bytes that all processes together may take.
    pub room: usize,
    /// The fingerprints of what need not be searched or answered again.
    pub seen: FxHashSet<u128>,
    /// Earlier answers that later ones may be instances of.
    pub answers: Vec<Arc<dyn Process>>,
}

impl State {
    /// What a search of processes takes, without them.
    pub(crate) fn bookkeeping_bytes(&self) -> usize {
        let branches = self.process.as_ref().map_or(0, |_| self.frontier.len());
        2 * (self.ledger.seen.len() * size_of::<u128>() + branches * size_of::<Branch>())
    }
}

impl Machine {
    /// Forgets an earlier run, and searches from this process. That search is always fair.
    pub fn start_process(&mut self, process: Arc<dyn Process>) {
        self.state = State::new(&self.options);
        let state = &mut self.state;
        (state.process, state.phase) = (Some(process), Phase::Proceeding);
        state.frontier = Frontier::new(Search::Fair);
        (state.counters.slice_end, state.counters.next_heartbeat) = (TIME_SLICE, HEARTBEAT);
    }

    /// The current branch, if the search began with [`Machine::start_process`].
    pub fn process(&self) -> Option<&dyn Process> {
        self.state.process.as_deref()
    }

    /// The branches that wait, each with the alternative that it will take.
    pub fn open_processes(&self) -> impl Iterator<Item = (&dyn Process, Option<u32>)> {
        self.state.frontier.branches.iter().filter_map(|branch| match &branch.start {
            Start::Process { process, alternative } => Some((&**process, *alternative)),
            _ => None,
        })
    }

    pub(super) fn proceed(&mut self) -> Report {
        let (limit, state) = (self.options.heap_limit, &mut self.state);
        state.phase = Phase::Proceeding;
        state.ledger.room = limit.saturating_sub(state.bookkeeping_bytes());
        let (counters, process) = (&mut state.counters, state.process.as_mut()?);
        if let Some(last) = self.options.max_steps.filter(|&last| counters.steps > last) {
            return self.finish(Outcome::Limit(Limit::Steps(last)));
        }
        if counters.steps >= counters.next_heartbeat {
            counters.next_heartbeat = counters.steps + HEARTBEAT;
            return Some(Stop::Heartbeat);
        }
        if counters.steps >= counters.slice_end && state.frontier.len() > 0 {
            let fork = self.fork_process([None].into_iter());
            return self.report(Event::Preempt { fork }, Phase::Choosing);
        }
        if Arc::get_mut(process).is_none() {
            *process = process.branch(None);
        }
        let made = Arc::get_mut(process).expect("a copy is not shared").advance(&mut state.ledger);
        counters.steps = state.ledger.steps;
        match made {
            Move::Onward(event) => self.report(event?, Phase::Proceeding),
            Move::Fork { alternatives } => {
                let fork = self.fork_process((0..alternatives).map(Some));
                self.report(Event::Fork { fork, variable: None, alternatives }, Phase::Choosing)
            }
            Move::Fail(failure) => {
                self.report(Event::Fail { failure, subject: None }, Phase::Choosing)
            }
            Move::Answer { is_last } => {
                if is_last {
                    state.frontier = Frontier::new(Search::Fair);
                }
                self.answer_goal()
            }
            Move::OutOfMemory => self.finish(Outcome::Limit(Limit::Heap(limit))),
        }
    }

    fn fork_process(&mut self, alternatives: impl DoubleEndedIterator<Item = Option<u32>>) -> u64 {
        let State { counters, frontier, process, context, .. } = &mut self.state;
        let number = counters.next_fork();
        frontier.add(alternatives.filter_map(|alternative| {
            Some(Branch {
                fork: None,
                number,
                continuation: Word::NOTHING,
                context: *context,
                progress: 0,
                start: Start::Process { process: process.clone()?, alternative },
                rounds_to_wait: 0,
            })
        }));
        number
    }

    pub(super) fn turn_to(
        &mut self,
        fork: u64,
        process: &dyn Process,
        alternative: Option<u32>,
    ) -> Report {
        let state = &mut self.state;
        state.process = Some(process.branch(alternative));
        state.counters.slice_end = state.counters.steps + TIME_SLICE;
        self.report(Event::Branch { fork, alternative }, Phase::Proceeding)
    }
}
