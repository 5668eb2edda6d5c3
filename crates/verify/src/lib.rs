//! Checking runs: temporal formulas, lock order and deadlock.
//!
//! **Invariant:** monitors and the lock order read [`Event`]s alone. They cannot tell a live run
//! from a trace, a log or a robot.
//!
//! **Invariant:** a verdict other than [`Verdict::Inconclusive`] is true of the run, however it
//! goes on. Limits and lost events never give [`Verdict::Satisfied`].
//!
//! **Invariant:** memory depends on what the formulas must remember, not on the run's length.

mod chart;
mod event;
pub mod explore;
mod history;
mod locks;
mod log;
mod monitor;
mod verdict;
mod violation;
mod vocabulary;

pub use event::{Access, Action, Event, MVarId, Names, Site, ThreadId, Unnamed};
pub use haldi_ltl::{Fact, Formula, SyntaxError, Value};
pub use locks::{Deadlock, LockOrder, Reversal, Reversals};
pub use log::{Log, LogError};
pub use monitor::{FormulaId, Limits, Monitors};
pub use verdict::{Outcome, Property, Reason, Verdict, render_verdicts};
pub use violation::Violation;
pub use vocabulary::Warning;

type FxIndexSet<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;
type FxIndexMap<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;
