//! The schedule that a depth-first search is on, and the way back to its earlier states.

use std::collections::VecDeque;

use super::{Pending, Schedule, Stopper, System, Turn};
use crate::ThreadId;

/// Older states are reached by running again from the start.
const MOST_SAVED: usize = 128;

/// What came of running one more schedule.
pub(super) enum Step {
    Underway,
    Failed(Schedule),
    Exhausted { has_cycle: bool },
    GaveUp(Stopper),
}

pub(super) struct Path<Saved> {
    /// Each turn's thread, and the preemptions up to it.
    turns: Vec<(ThreadId, u32)>,
    /// By how many turns come before them.
    saved: VecDeque<(usize, Saved)>,
    pub(super) work: u64,
}

impl<Saved> Path<Saved> {
    pub(super) fn new() -> Self {
        Path { turns: Vec::new(), saved: VecDeque::new(), work: 0 }
    }

    pub(super) fn len(&self) -> usize {
        self.turns.len()
    }

    pub(super) fn preemptions(&self) -> u32 {
        self.turns.last().map_or(0, |&(_, preemptions)| preemptions)
    }

    fn latest(&self) -> ThreadId {
        self.turns.last().map_or(0, |&(thread, _)| thread)
    }

    /// The thread that had the last turn, if giving the next to another is a preemption.
    pub(super) fn incumbent(&self, pending: &[Pending]) -> Option<ThreadId> {
        let latest = pending.iter().find(|it| it.thread == self.latest())?;
        (latest.can_run && !latest.gives_way).then_some(latest.thread)
    }

    /// The threads that can run: the incumbent first, and else in a fair round.
    pub(super) fn candidates(&self, pending: &[Pending]) -> Vec<ThreadId> {
        let first = self.incumbent(pending).unwrap_or(self.latest() + 1);
        let mut threads: Vec<_> =
            pending.iter().filter(|it| it.can_run).map(|it| it.thread).collect();
        let earlier = threads.partition_point(|&thread| thread < first);
        threads.rotate_left(earlier);
        threads
    }

    pub(super) fn run(&mut self, system: &mut impl System, thread: ThreadId) -> Turn {
        let preempts = self.incumbent(system.pending()).is_some_and(|it| it != thread);
        self.turns.push((thread, self.preemptions() + u32::from(preempts)));
        self.work += 1;
        system.run(thread)
    }

    /// Takes the system back to where it was after this many turns.
    pub(super) fn return_to(&mut self, system: &mut impl System<Saved = Saved>, length: usize) {
        self.turns.truncate(length);
        self.saved.truncate(self.saved.partition_point(|&(at, _)| at <= length));
        let (from, saved) = self.saved.back().map_or((0, None), |(at, it)| (*at, Some(it)));
        system.restore(saved);
        self.work += 1 + (length - from) as u64;
        // The search will come back to the turns before these. A state halfway makes that cheap.
        let mut next_save = (from + length).div_ceil(2);
        for done in from + 1..=length {
            system.run(self.turns[done - 1].0);
            if done == length || (done == next_save && length - done > 4) {
                self.saved.extend(system.save().map(|saved| (done, saved)));
                next_save = (done + length).div_ceil(2);
            }
        }
        self.saved.drain(..self.saved.len().saturating_sub(MOST_SAVED));
    }

    pub(super) fn failure(&self) -> Step {
        let turns = self.turns.iter().map(|&(thread, _)| thread).collect();
        Step::Failed(Schedule { turns, preemptions: self.preemptions() })
    }
}
