//! Recording runs, and replaying them.
//!
//! The machine is deterministic, so a run is its [`Setup`], the replies to its effects, and the
//! turns of its threads. Going back means restoring a checkpoint and running on, with those
//! replies taken from the [`Journal`].
//!
//! **Invariant:** a replay performs no effect, and touches no file that the trace names.

mod checkpoints;
mod chunks;
mod file;
mod journal;
mod record;
mod robot;

pub use checkpoints::Checkpoints;
pub use file::{OpenError, Recorder, Trace};
pub use journal::{Journal, Log};
pub use record::{Module, Order, Origin, Setup};
pub use robot::{RobotRecorder, RobotSetup, RobotTrace};
