//! Rules as symbols, apart from any syntax or machine.
//!
//! Everything is generic over the [`Symbol`] type, so that the machine, the warnings and the editor
//! share one builder of definitional trees. Patterns and trees are flat vectors, and nothing
//! recurses on their depth.

mod coverage;
mod matrix;
mod narrowing;
mod pattern;
mod position;
mod term;
mod tree;

pub use coverage::{
    Family, MissingCase, MissingCases, Overlap, Uncovered, missing_cases, overlaps,
    unreachable_alternatives,
};
pub use narrowing::{Step, needed_steps};
pub use pattern::{Head, Pattern, Patterns, Symbol, demanded_arguments};
pub use position::{Position, PositionId, Positions};
pub use term::{Substitution, Term, Variable};
pub use tree::{Branch, Case, Node, NodeId, Tree};
