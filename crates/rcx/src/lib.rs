//! Compiles Embedded Curry to C for brickOS, the operating system of the LEGO RCX.

pub mod debug_info;
pub mod layout;

pub use debug_info::{DebugInfo, Ending};
