//! What a debugger needs to read a compiled program's memory, which is all 16-bit words.

use std::path::PathBuf;

use haldi_core::Position;

use crate::layout::{Layout, Value};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct DebugInfo {
    /// `HR_BUILD_ID`: a checksum of the program's sources and of the generated code.
    pub build_id: u32,
    /// Of `hr_state`.
    pub state: Layout,
    /// Of each element of `hr_mailbox`.
    pub message: Layout,
    /// What is plugged into each input.
    pub sensors: [Option<SensorKind>; 3],
    /// By the number that `hd_rule` is given.
    pub rules: Vec<Rule>,
    /// By the `site` of a node.
    pub sites: Vec<Site>,
    /// `HR_NODES`
    pub nodes: usize,
    /// `HR_NODE_WORDS`: kind, thread and site, and then the arguments.
    pub node_words: usize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SensorKind {
    Touch,
    Light,
    Rotation,
    Temperature,
}

/// A stretch of a source file.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Place {
    pub path: PathBuf,
    pub start: Position,
    pub end: Position,
}

/// An atomic step: one guarded right-hand side of a process, or an `atomic`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Rule {
    /// The definition that it is written in, such as `sortBrick`.
    pub process: String,
    /// Whether it is an `atomic` or a lambda inside that definition, and not a rule of it.
    pub is_inner: bool,
    /// From the rule's head to the end of its actions, or the `atomic`.
    pub place: Option<Place>,
}

/// What a node stands for: a process that is called, a `wait`, or what follows a `>>>`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Site {
    /// The process that is called, or the definition that the expression is written in.
    pub process: String,
    pub place: Option<Place>,
    /// One after the other in the node's arguments.
    pub arguments: Vec<(String, Layout)>,
}

/// The `kind` of a node of `hr_pool`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum NodeKind {
    Free,
    /// A process that waits for one of its rules to apply.
    Call,
    /// A `wait`. Its first argument word is the time when it ends, modulo 65536.
    Wait,
    /// What a thread goes on with later.
    Then,
    Parallel,
    Choice,
}

impl NodeKind {
    pub fn from_word(word: i16) -> Option<NodeKind> {
        use NodeKind::*;
        [Free, Call, Wait, Then, Parallel, Choice].get(usize::try_from(word).ok()?).copied()
    }
}

impl Site {
    /// The values of a node's arguments.
    pub fn values(&self, mut words: &[i16]) -> Vec<(&str, Value)> {
        (self.arguments.iter())
            .map(|(name, layout)| {
                let value = layout.decode(words);
                words = words.get(layout.words()..).unwrap_or_default();
                (name.as_str(), value)
            })
            .collect()
    }
}

/// Why a program ended: the argument of `hd_end`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Ending {
    Terminated,
    NoValue,
    Error,
    DivisionByZero,
    Overflow,
    TooManyProcesses,
    TooDeep,
    /// By the brick's Run key, or because another program was started.
    Stopped,
}

impl Ending {
    pub fn from_word(word: i16) -> Option<Ending> {
        use Ending::*;
        [Terminated, NoValue, Error, DivisionByZero, Overflow, TooManyProcesses, TooDeep, Stopped]
            .get(usize::try_from(word).ok()?)
            .copied()
    }

    pub fn description(self) -> &'static str {
        match self {
            Ending::Terminated => "all processes have terminated",
            Ending::NoValue => "an action, a message or a process expression has no value",
            Ending::Error => "the program called `error`",
            Ending::DivisionByZero => "division by zero",
            Ending::Overflow => "a number does not fit in 16 bits",
            Ending::TooManyProcesses => "there are more processes than the table holds",
            Ending::TooDeep => "a recursion is too deep for the stack",
            Ending::Stopped => "the program was stopped on the brick",
        }
    }

    /// Its name in the runtime.
    pub(crate) fn c_name(self) -> &'static str {
        match self {
            Ending::Terminated => "HR_TERMINATED",
            Ending::NoValue => "HR_NO_VALUE",
            Ending::Error => "HR_ERROR",
            Ending::DivisionByZero => "HR_DIVISION_BY_ZERO",
            Ending::Overflow => "HR_OVERFLOW",
            Ending::TooManyProcesses => "HR_TOO_MANY_PROCESSES",
            Ending::TooDeep => "HR_TOO_DEEP",
            Ending::Stopped => "HR_STOPPED",
        }
    }
}
