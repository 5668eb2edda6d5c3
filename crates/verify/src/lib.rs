//! Checking runs: temporal formulas, lock order and schedules.
//!
//! **Invariant:** monitors and the lock order read [`Event`]s alone. They cannot tell a live run
//! from a trace, a log or a robot.

mod event;
mod fact;

pub use event::{Access, Action, Event, MVarId, Names, Site, ThreadId, Unnamed};
pub use fact::{Fact, Value};
