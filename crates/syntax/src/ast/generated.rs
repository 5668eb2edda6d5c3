//! Generated from `grammar/curry.ungram` by `cargo xtask codegen`. Do not edit.

mod modules;
pub use modules::*;
mod names;
pub use names::*;
mod declarations;
pub use declarations::*;
mod types;
pub use types::*;
mod patterns;
pub use patterns::*;
mod expressions;
pub use expressions::*;
