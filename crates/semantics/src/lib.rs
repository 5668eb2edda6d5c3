//! What a Curry program means: its items, names, types and diagnostics, as salsa queries.
//!
//! **Invariants**
//! - Analysis does no I/O. Files, and what their imports refer to, are inputs.
//! - Everything in [`hir`] is free of positions, so an edit changes only the item that it is in.
//!   Positions live in source maps, which only diagnostics and tools read.
//! - Every query answers for any text. What is broken or unknown is `Missing`, and is reported
//!   once, where it was written.

mod db;
mod diagnostics;
pub mod hir;
mod ids;
mod input;

pub use db::{Database, Db};
pub use diagnostics::{Code, Diagnostic, Edit, Fix, Label, Severity};
pub use ids::{
    BodyId, ClassId, Constructor, ConstructorId, Container, Definition, FieldId, FunctionId,
    GoalId, InstanceId, MethodId, Owner, TypeConstructor, TypeId, Value,
};
pub use input::{Extension, Limits, Origin, SourceFile};

/// An identifier or an operator without its qualifier, or the dotted name of a module.
pub type Name = smol_str::SmolStr;
