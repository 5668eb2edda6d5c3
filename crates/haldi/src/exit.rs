//! How a command ends. Scripts rely on the codes.

use std::{fmt::Display, io};

use haldi_project::{InvalidLimit, ReadError, Unreadable};

use crate::terminal;

pub(crate) const HELP: &str = "\
Exit codes: 0 success, 1 a finding, 2 bad usage or unreadable input, 3 no value,
4 suspended, 5 a limit was reached, 6 the program raised an error.";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Exit {
    Success,
    /// An error in the source, or a failed test.
    Finding,
    /// Bad usage, or input that cannot be read.
    BadInput,
    NoValue,
    Suspended,
    LimitReached,
    /// The program raised an error.
    Raised,
    Interrupted,
    /// The program chose this code itself.
    Chosen(i32),
}

impl Exit {
    pub(crate) fn code(self) -> i32 {
        match self {
            Exit::Success => 0,
            Exit::Finding => 1,
            Exit::BadInput => 2,
            Exit::NoValue => 3,
            Exit::Suspended => 4,
            Exit::LimitReached => 5,
            Exit::Raised => 6,
            Exit::Interrupted => 130,
            Exit::Chosen(code) => code,
        }
    }

    /// The verdict on two pieces of work together. A finding stands whatever else was left open.
    pub(crate) fn and(self, other: Exit) -> Exit {
        let gravest =
            [Exit::BadInput, Exit::Finding].into_iter().find(|&it| it == self || it == other);
        gravest.unwrap_or(if self == Exit::Success { other } else { self })
    }
}

pub(crate) type Outcome<T = Exit> = Result<T, Failure>;

/// Why a command could not do its work.
#[derive(Debug)]
pub(crate) struct Failure {
    exit: Exit,
    message: Option<String>,
}

impl Failure {
    pub(crate) fn new(exit: Exit, message: impl Display) -> Failure {
        Failure { exit, message: Some(message.to_string()) }
    }

    pub(crate) fn bad_input(message: impl Display) -> Failure {
        Failure::new(Exit::BadInput, message)
    }

    /// For a cause that the user has been told already.
    pub(crate) fn silent(exit: Exit) -> Failure {
        Failure { exit, message: None }
    }

    pub(crate) fn report(self) -> Exit {
        if let Some(message) = self.message {
            terminal::error(message);
        }
        self.exit
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Failure {
        let is_limit = matches!(error.cause, Unreadable::TooLarge(_));
        Failure::new(if is_limit { Exit::LimitReached } else { Exit::BadInput }, error)
    }
}

impl From<InvalidLimit> for Failure {
    fn from(error: InvalidLimit) -> Failure {
        Failure::bad_input(format_args!("in the environment, {error}"))
    }
}

/// An error in writing to stdout. A reader such as `head` that has seen enough is no fault.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::silent(Exit::Success),
            _ => Failure::bad_input(format_args!("cannot write the output: {error}")),
        }
    }
}
