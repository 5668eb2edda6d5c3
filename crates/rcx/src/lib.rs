//! Compiles Embedded Curry to C for brickOS, the operating system of the LEGO RCX.
//!
//! `translate` evaluates the program's core as far as it can, and writes the rest as C, which
//! `emit` joins to the runtime in `runtime/`. [`toolchain`] makes an executable of that.
//!
//! **Invariants**
//! - The C gives the commands that `Control.Embedded` gives on the machine, or stops its motors
//!   and says why. It never goes on with a number that has wrapped around.
//! - It has no heap, and its stack has a bound that is known when it is built.
//! - All its data is 16-bit words, and so has one layout on the brick and on a host.
//! - No text of the user's gets into it, but for the letters and digits of names.
//! - Compiling ends, for any program.

mod capacity;
mod catalog;
mod compile;
pub mod debug_info;
mod describe;
mod emit;
mod flow;
pub mod layout;
mod problem;
mod robot;
mod screen;
mod shape;
mod stack;
mod structs;
pub mod toolchain;
mod translate;
mod types;
mod variables;

pub use capacity::Capacity;
pub use compile::{Refusal, compile, diagnostics};
pub use debug_info::{DebugInfo, Ending};
pub use emit::Compiled;
pub use robot::Robot;
