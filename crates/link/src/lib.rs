//! The infrared link to a LEGO RCX: downloading programs, debugging them, and a simulator.
//!
//! A [`Tower`] carries LNP's frames. Over it, [`Download`] talks to brickOS's loader, and a
//! [`Session`] to the [`EXECUTOR`] inside a program. The executor sends a stream of what the program
//! does. A session keeps that as its history, whether it comes from a brick or from a recording.
//!
//! **Invariants**
//! - No frame is trusted to arrive, and no command to the executor takes effect twice.
//! - Every wait for a brick ends within seconds, with an error that says what to do.
//! - The stream has no silent gap: where records were lost, the history and the monitors know.

mod error;
mod executor;
mod image;
mod lnp;
mod loader;
mod lx;
mod port;
mod session;
#[cfg(unix)]
pub mod simulator;
mod stream;
mod tower;

pub use error::LinkError;
pub use executor::{EXECUTOR, EXECUTOR_STACK};
pub use lnp::{Address, Packet};
pub use loader::{Download, SLOTS};
pub use lx::{InvalidLx, Lx};
pub use port::TowerKind;
pub use session::{
    Attachment, Farewell, Frame, Halt, Motion, Reason, Robot, Session, Thread, Variable,
};
pub use tower::Tower;
