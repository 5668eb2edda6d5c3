//! What a search of schedules needs of a program.

use smallvec::SmallVec;

use crate::{MVarId, ThreadId};

/// A program that runs a turn at a time. The same turns from the same state do the same.
pub trait System {
    type Saved: 'static;

    /// `None` if a copy would be too large to be worth it.
    fn save(&mut self) -> Option<Self::Saved>;

    /// Goes back to a saved state, or to the start.
    fn restore(&mut self, saved: Option<&Self::Saved>);

    fn status(&self) -> Status;

    /// The threads that have not ended, by their numbers. While it runs, one of them can.
    fn pending(&self) -> &[Pending];

    fn run(&mut self, thread: ThreadId) -> Turn;

    /// Equal for states that have the same futures. `None` says nothing.
    fn fingerprint(&mut self) -> Option<u128>;

    /// Asked of a run that is left before its end: whether it has gone wrong for good.
    fn is_doomed(&mut self) -> bool;

    /// Whether the search must end, for a reason of the system's own.
    fn must_stop(&mut self) -> bool;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Running,
    Ended,
    Failed,
}

/// What a thread will do with its next turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pending {
    pub thread: ThreadId,
    pub can_run: bool,
    /// If so, it is no preemption to switch away from it.
    pub gives_way: bool,
    pub touch: Option<Touch>,
    /// For an access that waits, whether the MVar must have a value or be empty.
    pub needs_value: Option<bool>,
    /// Whether the MVar has a value now.
    pub finds_value: bool,
}

/// What a turn turned out to do, besides what was pending.
#[derive(Clone, Debug, Default)]
pub struct Turn {
    pub touches: SmallVec<[Touch; 2]>,
    /// It could only come once every thread waited, so it overtakes no earlier turn.
    pub passes_time: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Touch {
    Read(Resource),
    Write(Resource),
    /// No other turn commutes with it.
    Everything,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resource {
    MVar(MVarId),
    Reference(u32),
    World,
    Monitors,
    /// Threads are numbered in the order of their forks.
    ThreadNumbers,
}

impl Touch {
    fn conflicts_with(self, other: Touch) -> bool {
        match (self, other) {
            (Touch::Write(one), Touch::Read(other) | Touch::Write(other))
            | (Touch::Read(one), Touch::Write(other)) => one == other,
            _ => false,
        }
    }
}

/// Whether it can matter which of two turns comes first.
pub(super) fn conflict(one: &[Touch], other: &[Touch]) -> bool {
    one.contains(&Touch::Everything)
        || other.contains(&Touch::Everything)
        || one.iter().any(|touch| other.iter().any(|&it| touch.conflicts_with(it)))
}
