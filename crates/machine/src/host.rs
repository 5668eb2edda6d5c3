//! External functions that are written in Rust over plain values.
//!
//! The machine evaluates their arguments to ground normal form and converts them, so nothing here
//! knows the heap.
//!
//! **Invariant:** every effect goes through [`World::perform`]. A run is therefore determined by
//! the replies it got, and can be replayed from them.

mod calendar;
mod console;
mod convert;
mod effects;
mod files;
mod handles;
mod input;
pub(crate) mod literals;
mod processes;
mod pure;
mod system;
#[cfg(test)]
mod tests;

use haldi_core::QualifiedName;
use num_bigint::BigInt;

use crate::ThreadId;

pub use console::Console;
pub use system::SystemWorld;

/// A ground, fully evaluated term.
#[derive(Debug, Clone, PartialEq)]
pub enum Value {
    Bool(bool),
    Int(BigInt),
    Float(f64),
    Char(char),
    /// The machine has no types, so an empty string reaches the host as an empty `List`.
    String(String),
    List(Vec<Value>),
    /// A tuple, or `()`.
    Tuple(Vec<Value>),
    Constructor(QualifiedName, Vec<Value>),
}

/// What a host function does instead of returning a value.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Abort {
    /// Raises an `IOError`, which the program may catch.
    Raise(String),
    /// The branch has no value.
    Fail,
    /// The program ends with this exit code.
    Exit(i32),
    /// The effect was not performed. The machine stops, and asks again when it is resumed.
    Postponed,
}

pub type Reply = Result<Value, Abort>;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stream {
    Stdout,
    Stderr,
}

/// What an effect writes to the console, for a replay to show without performing it.
pub fn console_output(effect: &QualifiedName, arguments: &[Value]) -> Option<(Stream, char)> {
    match (effect.name.as_str(), arguments) {
        ("putChar", [Value::Char(char)]) => Some((Stream::Stdout, *char)),
        ("hPutChar", [handle, Value::Char(char)]) => match handle.to_small() {
            Ok(handles::STDOUT) => Some((Stream::Stdout, *char)),
            Ok(handles::STDERR) => Some((Stream::Stderr, *char)),
            _ => None,
        },
        _ => None,
    }
}

/// All that is outside the machine.
pub trait World {
    fn perform(&mut self, effect: &QualifiedName, arguments: &[Value]) -> Reply;

    /// Hears who has each turn, for a recording. After a checkpoint is restored, it hears again.
    fn note_turn(&mut self, _turn: u64, _thread: ThreadId) {}
}

#[derive(Debug, Clone, Copy)]
pub enum HostFunction {
    Pure {
        arity: u16,
        run: fn(&[Value]) -> Reply,
    },
    /// An IO action; `arity` counts the arguments before the `IO`.
    Effect {
        arity: u16,
    },
}

/// The host function behind an `external` declaration, if there is one.
pub fn lookup(name: &QualifiedName) -> Option<HostFunction> {
    pure::lookup(name)
        .or_else(|| effects::lookup(name).map(|(arity, _)| HostFunction::Effect { arity }))
}
