//! The syntax of temporal formulas, for the monitors and for the front end that checks pragmas.
//!
//! **Invariant:** a [`Formula`] is closed, and each quantifier has a [`Variable`] of its own.
//!
//! **Invariant:** every part of a formula knows its text, so reports quote what the user wrote.

mod error;
mod fact;
mod formula;
mod lexer;
mod parser;
#[cfg(test)]
mod tests;

pub use error::SyntaxError;
pub use fact::{Fact, Value};
pub use formula::{Atom, Binary, Formula, Node, NodeId, Quantifier, Term, Unary, Variable};

/// Runs one level of a recursion over a formula, on a new stack if this one is nearly full.
pub fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 * 1024, 2 * 1024 * 1024, level)
}
