//! The compiler against the machine, and against the tools for the brick.

mod agreement;
mod brick;
mod fixture;
mod random;
mod refusals;
