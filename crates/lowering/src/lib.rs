//! Translates typed Curry to [`haldi_core`], one definition at a time, when a run first needs it.
//!
//! **Invariants**
//! - Call-time choice is kept exactly. No expression that does work is copied, or moved under a
//!   parameter: a local constant stays shared, and a top-level constant stays a function.
//! - A rule of the source is one rule of core, in the same order.
//! - Expressions stay shallow, however long a `do` block or a chain of operators is.
//! - The program should have no errors. Where it has one, the code in that place fails.

mod body;
mod build;
mod classes;
mod data;
mod derive;
mod goal;
mod layout;
mod lift;
mod linker;
mod program;
mod structural;
mod unit;
mod walk;

pub use goal::GoalError;
pub use program::LoweredProgram;

/// Runs one level of a recursion that is as deep as the source.
fn with_stack<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 * 1024, 2 * 1024 * 1024, level)
}
