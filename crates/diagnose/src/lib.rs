//! Finds the wrong rule of a program from its specification, and corrects it.
//!
//! An [`Examination`] asks the `specification` about generated `inputs`, which gives a `suite` of
//! cases. If the program fails some, its rules get a [`Ranking`], and a `search` tries each kind of
//! `edit` until one passes them all.
//!
//! **Invariants**
//! - Every error has a concrete call behind it, or is about the specification.
//! - A correction has been analysed and run as the text that it gives.
//! - Nothing runs with effects, or without fuel.
//! - Only a deadline or a cancellation makes a result depend on the computer.

mod budget;
mod calls;
mod edit;
pub mod equational;
mod examination;
mod finding;
mod inputs;
mod investigation;
mod lab;
mod overlay;
mod ranking;
mod report;
mod search;
mod specification;
mod suite;
mod version;

pub use budget::Budget;
pub use examination::{Diagnosis, Examination, Fault};
pub use finding::{Correction, Counterexample, Finding, Task, apply};
pub use investigation::Investigation;
pub use ranking::{RankedRule, Ranking};
pub use specification::has_specification;
