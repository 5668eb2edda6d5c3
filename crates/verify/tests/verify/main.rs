//! Tests of the monitors and the lock order, through the crate's interface.

mod locks;
mod logs;
mod monitors;
mod random;
mod reference;
mod run;
mod spin;
