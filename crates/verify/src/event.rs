//! What a run tells those who watch it.

use smol_str::SmolStr;

use crate::{Fact, Value};

pub type ThreadId = u32;
pub type MVarId = u32;

/// Where an event comes from. Only its source knows what the number means: see [`Names`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Site(pub u64);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Event {
    pub thread: ThreadId,
    pub site: Option<Site>,
    pub action: Action,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    /// Releases some propositions and then sets others, in one step. They stay as they are left.
    Change {
        set: Vec<Fact>,
        release: Vec<Fact>,
    },
    /// Propositions that hold in this step alone: a mark, or a line of a log.
    Mark(Vec<Fact>),
    Fork {
        child: ThreadId,
    },
    /// The thread has ended.
    End,
    New {
        mvar: MVarId,
        full: bool,
    },
    /// `tried` is for an operation that would have given up, not waited.
    Take {
        mvar: MVarId,
        value: Option<Value>,
        tried: bool,
    },
    Put {
        mvar: MVarId,
        value: Option<Value>,
    },
    Read {
        mvar: MVarId,
        value: Option<Value>,
    },
    /// The thread is blocked until its next event.
    Wait {
        mvar: MVarId,
        access: Access,
    },
    Call {
        function: SmolStr,
        arguments: Vec<Value>,
    },
    Return {
        function: SmolStr,
        result: Option<Value>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Access {
    Take,
    Put,
    Read,
}

/// What a report calls the things that events give by number.
pub trait Names {
    /// Such as `Main.curry:12:3`.
    fn site(&self, site: Site) -> Option<String>;

    fn thread(&self, thread: ThreadId) -> String {
        format!("thread {thread}")
    }

    fn mvar(&self, mvar: MVarId) -> String {
        format!("MVar {mvar}")
    }
}

/// The names of a run that has no source.
pub struct Unnamed;

impl Names for Unnamed {
    fn site(&self, _: Site) -> Option<String> {
        None
    }
}
