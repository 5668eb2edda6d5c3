//! The core language: what the front end produces and the machine runs.
//!
//! Core is untyped, and has no classes, records, local functions or lambdas. It does keep what a
//! person needs to follow a run: functions are still lists of rules with nested patterns, and
//! rules, variables and expressions know where they were written.
//!
//! **Invariant:** this crate is data alone. The machine reaches a program only through
//! [`Program`], so it knows nothing of parsing or types.

mod data;
mod expr;
mod function;
mod layout;
mod program;
mod source;

pub use data::{Associativity, Constructor, ConstructorKind, Fixity, KnownConstructor};
pub use expr::{Alternative, Binding, Expr, Failure, Literal, Matching, Pattern, Test};
pub use function::{Body, Function, Origin, Rule, Variable};
pub use layout::{FieldType, Layout};
pub use program::{ConId, FunId, Goal, Program, QualifiedName, VarId};
pub use source::{Position, Source, SourceId, Span};
