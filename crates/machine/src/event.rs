//! What a run tells those who watch it, and how it ends.

use std::fmt;

use haldi_core::{FunId, Span};

use crate::{Node, Variable};

/// Hears of each event of debug code. Optimised code has no hooks, and reports only acts.
pub trait Observer {
    /// Whether the machine should stop right after this event, with [`Stop::Event`].
    fn pauses_at(&mut self, event: &Event) -> bool;

    // Nearly all events are of these kinds. An observer that inlines `pauses_at` thus gets a copy
    // of it for each, which need not take the event apart.

    fn pauses_at_call(&mut self, function: FunId, creator: u64) -> bool {
        self.pauses_at(&Event::Call { function, creator })
    }

    fn pauses_at_rule(&mut self, function: FunId, rule: u32, instance: u64, creator: u64) -> bool {
        self.pauses_at(&Event::Rule { function, rule, instance, creator })
    }

    fn pauses_at_reach(&mut self, span: &Span) -> bool {
        self.pauses_at(&Event::Reach(*span))
    }

    fn pauses_at_result(&mut self, function: FunId, result: Node) -> bool {
        self.pauses_at(&Event::Result { function, result })
    }
}

impl Observer for () {
    fn pauses_at(&mut self, _: &Event) -> bool {
        false
    }
}

/// Rule instances are numbered from 1 and forks from 0, in the order in which they arise.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Event {
    /// The call is needed, and has not looked at its arguments yet. The goal's creator is 0.
    Call {
        function: FunId,
        creator: u64,
    },
    /// The rule's patterns match. Its guards come next.
    Rule {
        function: FunId,
        rule: u32,
        instance: u64,
        creator: u64,
    },
    /// This part of a right-hand side is needed.
    Reach(Span),
    /// An arithmetic or host function has its result.
    Result {
        function: FunId,
        result: Node,
    },
    /// The search forks: on the constructors for a variable, or else on rules.
    Fork {
        fork: u64,
        variable: Option<Variable>,
        alternatives: u32,
    },
    /// The branch has used up its time, and is the one alternative of this fork.
    Preempt {
        fork: u64,
    },
    /// An encapsulated search begins.
    Encapsulate {
        fork: u64,
    },
    /// It has all its values. One that has to wait, or raises an error, ends without this.
    Collected {
        fork: u64,
    },
    /// The search takes this alternative of a fork, or goes on with a branch whose time had run out.
    Branch {
        fork: u64,
        alternative: Option<u32>,
    },
    /// By narrowing, or else by unification.
    Bind {
        variable: Variable,
        value: Node,
        is_narrowing: bool,
    },
    /// The branch fails. `subject` is the term that nothing matched.
    Fail {
        failure: Failure,
        subject: Option<Node>,
    },
    /// The thread waits for a variable, or for a term that is being evaluated.
    Suspend {
        on: Node,
        is_variable: bool,
    },
    /// Another thread goes on.
    Resume,
    /// Every thread of the branch waits.
    Flounder,
    Raise {
        error: Node,
        is_caught: bool,
    },
    /// A function with `ASSUME` or `TABLE` makes use of its memory.
    Recall(Recollection),
    /// A thread has done something that monitors read: see [`crate::Machine::act`].
    Act,
    /// A directed schedule must say who goes next. The machine stops here without being asked.
    Turn,
}

/// The call is the top frame, unless it says otherwise. Tables are numbered from 0.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Recollection {
    /// The call repeats one that it stems from, which is this many remembered calls back.
    Circle { distance: u64 },
    /// So it takes this result. A variable stands for whatever the earlier call gives.
    Assumed { result: Node },
    /// The call has this truth value though the opposite was assumed, and starts again with it.
    Refuted { result: Node },
    /// The branch now fills a new table. The caller goes on as the one alternative of the fork.
    Opens { table: u64, fork: u64 },
    /// A branch that fills the table ends.
    Found { table: u64, answer: TableAnswer, is_new: bool },
    /// `call` goes on with an answer. If there may be more, the fork has one alternative for those.
    Takes { table: u64, call: Node, answer: TableAnswer, fork: Option<u64> },
    /// The call has had all answers so far, and the branch ends until there is another.
    Waits { table: u64, fork: u64 },
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum TableAnswer {
    Value(Node),
    /// The caller has to evaluate more of an argument, and call again.
    NeedsArgument,
    /// The caller has to wait for a variable, and call again.
    Waits,
    Error,
}

/// A way to go on from a remembered call.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sequel {
    /// By unifying it with an earlier call.
    Close,
    Unfold,
    /// With the next answer of its table.
    Answer,
}

/// Why a branch has no value.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Failure {
    NoRule,
    /// No alternative of a `case` applies.
    NoAlternative,
    Guard,
    /// The sides of an equation differ.
    Clash,
    /// A variable would have to contain itself.
    Occurs,
    /// A call has another result than was assumed for its repetition.
    Assumption,
    Explicit,
}

/// Why [`crate::Machine::run`] returned. It can always be called again.
#[derive(Debug, Clone, PartialEq)]
pub enum Stop {
    /// See [`crate::Machine::answer`].
    Answer,
    Event(Event),
    /// Comes every so many steps, so that the caller can look for an interrupt.
    Heartbeat,
    /// The world put off an effect.
    Postponed,
    Finished(Outcome),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Outcome {
    /// The search is exhausted, and there was at least one answer.
    Value,
    /// Every branch failed.
    Failure,
    /// There was no answer, and at least one branch was suspended; or the threads are deadlocked.
    Suspension,
    Error(String),
    Limit(Limit),
    /// The program asked to end, with this exit code.
    Exit(i32),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Limit {
    Steps(u64),
    /// In bytes.
    Heap(usize),
    /// The system has no more memory to give, although the heap is below its limit.
    Memory,
    IntegerSize,
    /// In bytes, for the tables of all tabled functions.
    Tables(usize),
    /// A value is needed for its own evaluation.
    Loop,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Limit::Steps(steps) => write!(f, "the limit of {steps} steps was reached"),
            Limit::Heap(bytes) => write!(f, "the heap is full; its limit is {} MiB", bytes >> 20),
            Limit::Memory => write!(f, "the system refuses more memory"),
            Limit::IntegerSize => write!(f, "an integer outgrew the size that the heap allows"),
            Limit::Tables(bytes) => write!(
                f,
                "tabled functions have too many different calls or answers; their tables may take \
                 {} MiB, a sixteenth of the heap",
                bytes >> 20
            ),
            Limit::Loop => write!(f, "a value depends on itself, so its evaluation cannot end"),
        }
    }
}
