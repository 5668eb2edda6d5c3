//! The machine that narrows Curry goals: needed narrowing with sharing and call-time choice,
//! residuation, and three orders of search. Three other strategies can take its place.
//!
//! Core is compiled to bytecode, function by function on first use (`compile`), and run by one
//! interpreter loop (`runtime`) over an arena of tagged words (`heap`).
//!
//! **Invariants**
//! - A run is determined by its program, its options and the replies of its [`host::World`].
//! - Threads switch at effects alone, so a schedule means the same in debug and optimised code.
//! - Nothing recurses on the depth of a term, and every loop counts steps.
//! - Looking at a term never evaluates it.

mod act;
mod arithmetic;
mod code;
mod compile;
mod event;
mod heap;
pub mod host;
mod inspect;
mod machine;
mod placement;
mod print;
mod redefine;
mod runtime;
mod strategy;
mod symbols;
mod tripwire;
mod word;

pub use act::{
    Access, Act, Deed, Intent, MAIN_THREAD, MVarId, Probe, Schedule, Site, ThreadId, ThreadState,
    Turns,
};
pub use compile::definitional_tree;
pub use event::{
    Event, Failure, Limit, Observer, Outcome, Recollection, Sequel, Stop, TableAnswer,
};
pub use inspect::{Callee, Frame, Node, Provenance, Term, Variable};
pub use machine::{Checkpoint, Machine, Mode, Options, Search};
pub use print::{Printer, is_plumbing};
pub use runtime::{Alternative, Binding, Disequality, Ledger, Move, OpenBranch, Process};
pub use strategy::Strategy;
pub use tripwire::Tripwire;
