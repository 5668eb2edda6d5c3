//! Proves that narrowing terminates, by dependency pairs and argument filtering, after Nishida,
//! Sakai and Sakabe, "Narrowing-based Simulation of Term Rewriting Systems with Extra Variables and
//! its Termination Proof".
//!
//! `view` reads core as first-order rules, and erases every argument that may hold a free variable.
//! What is left is rewritten rather than narrowed. `size` bounds what calls give, and `cycles` finds
//! for each cycle of dependency pairs the arguments that shrink.
//!
//! **Invariants**
//! - A proof covers every call of every right-hand side, needed or not. It thus holds for each
//!   strategy and each order of search, and for the whole search space.
//! - Rules are left-linear constructor rules, as core's are. The paper's theorem fails without that.
//! - The work is bounded. Where the bound is reached, the verdict is "unknown".

mod certificate;
mod cycles;
mod shape;
mod size;
mod term;
mod verdict;
mod view;

pub use verdict::{Goals, Report, analyse};

/// Runs one level of a recursion on the depth of a program.
fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 2 << 20, level)
}
