//! What threads do and are about to do, as those who watch a run see it.

use std::sync::Arc;

use haldi_core::{FunId, SourceId, Span};
use text_size::{TextRange, TextSize};

use crate::Node;

/// Threads are numbered in the order of their forks.
pub type ThreadId = u32;
/// MVars and channels are numbered together, from 0.
pub type MVarId = u32;

pub const MAIN_THREAD: ThreadId = 0;

/// Who decides which thread has the next turn. A *turn* is one effect, and all that the thread
/// then computes up to its next.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Schedule {
    /// With 0, threads take turns in order. Any other seed picks them at random.
    Seeded(u64),
    /// The run is put off where these turns end.
    Recorded(Arc<Turns>),
    /// The machine reports [`crate::Event::Turn`], and waits for [`crate::Machine::give_turn`].
    Directed,
}

/// Who had each turn of a run.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Turns {
    /// Each thread with the number of turns up to the last that it had in a row.
    streaks: Vec<(ThreadId, u64)>,
}

impl Turns {
    pub fn len(&self) -> u64 {
        self.streaks.last().map_or(0, |&(_, end)| end)
    }

    pub fn is_empty(&self) -> bool {
        self.streaks.is_empty()
    }

    pub fn push(&mut self, thread: ThreadId, count: u64) {
        let end = self.len().saturating_add(count);
        self.streaks.pop_if(|(last, _)| *last == thread);
        self.streaks.push((thread, end));
    }

    /// Each thread with how many turns it had in a row.
    pub fn streaks(&self) -> impl ExactSizeIterator<Item = (ThreadId, u64)> {
        let mut start = 0;
        self.streaks.iter().map(move |&(it, end)| (it, end - std::mem::replace(&mut start, end)))
    }

    pub(crate) fn get(&self, turn: u64) -> Option<ThreadId> {
        let index = self.streaks.partition_point(|&(_, end)| end <= turn);
        self.streaks.get(index).map(|&(thread, _)| thread)
    }
}

/// Where an operation is written: a span, packed so that a running program can hold it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Site(pub u64);

impl Site {
    const LENGTH_BITS: u32 = 10;

    /// A long span is cut down to its start.
    pub fn of(span: Span) -> Site {
        let length = Some(u32::from(span.range.len())).filter(|it| it >> Self::LENGTH_BITS == 0);
        let start = u64::from(span.source.0) << 32 | u64::from(u32::from(span.range.start()));
        Site(start << Self::LENGTH_BITS | u64::from(length.unwrap_or(0)))
    }

    pub fn span(self) -> Span {
        let (start, length) = (self.0 >> Self::LENGTH_BITS, self.0 % (1 << Self::LENGTH_BITS));
        let range = TextRange::at(TextSize::new(start as u32), TextSize::new(length as u32));
        Span { source: SourceId((start >> 32) as u32), range }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Access {
    Take,
    Put,
    Read,
}

impl Access {
    pub fn is_possible(self, is_full: bool) -> bool {
        is_full != (self == Access::Put)
    }
}

/// Something that a thread has done, and that monitors read. See [`crate::Machine::act`].
#[derive(Debug, Clone, PartialEq)]
pub struct Act {
    pub thread: ThreadId,
    pub site: Option<Site>,
    pub deed: Deed,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Deed {
    Fork {
        child: ThreadId,
    },
    /// With the error that nothing in the thread caught.
    End {
        error: Option<String>,
    },
    New {
        mvar: MVarId,
        is_full: bool,
        is_channel: bool,
    },
    Access {
        access: Access,
        mvar: MVarId,
        value: Node,
        may_wait: bool,
    },
    Wait {
        access: Access,
        mvar: MVarId,
    },
    Sleep {
        microseconds: u64,
    },
    Change {
        set: Vec<String>,
        release: Vec<String>,
    },
    Mark(String),
    Check {
        name: String,
        formula: String,
    },
    /// Of a function that [`crate::Machine::probe`] was asked for.
    Call {
        function: FunId,
        arguments: Vec<Node>,
    },
    Return {
        function: FunId,
        result: Node,
    },
}

/// What a thread will do with its next turn.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Intent {
    Start,
    /// It has waited for a free variable, or for a term that another thread evaluates.
    Resume,
    Yield,
    /// Until this virtual time.
    Sleep(u64),
    Fork,
    Access {
        access: Access,
        mvar: MVarId,
        may_wait: bool,
    },
    /// The number tells `IORef`s apart.
    Reference {
        reference: u32,
        is_write: bool,
    },
    /// An effect on the world.
    Effect,
    /// Something that only monitors notice.
    Note,
    /// The main thread ends, and the program with it.
    Exit,
}

/// A thread that has not ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ThreadState {
    pub id: ThreadId,
    /// `None` for the one whose turn it is.
    pub intent: Option<Intent>,
    pub site: Option<Site>,
    pub forked_at: Option<Site>,
    /// Whether it could have the next turn, with no time passing.
    pub can_run: bool,
    /// Whether the MVar of its intent has a value.
    pub finds_value: bool,
}

/// How the calls of a function are reported.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Probe {
    /// If so, it is called when its action starts, and returns when that ends.
    pub is_action: bool,
    /// This costs a frame for each call, even in a loop.
    pub reports_return: bool,
}
