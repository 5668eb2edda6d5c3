//! Finds the wrong rule of a program from its specification, and corrects it.
//!
//! **Invariants**
//! - Every error has a concrete call behind it, or is about the specification.
//! - Nothing runs with effects, or without fuel.

mod budget;
pub mod equational;
mod finding;
mod investigation;

pub use budget::Budget;
pub use finding::{Correction, Counterexample, Finding, Task};
pub use investigation::Investigation;
