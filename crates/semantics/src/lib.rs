//! What a Curry program means: its items, names, types and diagnostics, as salsa queries.
//!
//! **Invariants**
//! - Analysis does no I/O. Files, and what their imports refer to, are inputs.
//! - Everything in [`hir`] is free of positions, so an edit changes only the item that it is in.
//!   Positions live in source maps, which only diagnostics and tools read.
//! - Every query answers for any text. What is broken or unknown is `Missing`, and is reported
//!   once, where it was written.

mod db;
mod declarations;
mod definition;
mod diagnostics;
mod draft;
mod graph;
pub mod hir;
mod ids;
mod input;
mod lower;
mod memory;
mod module;
mod occurrence;
mod outline;
mod parallel;
pub mod patterns;
mod resolved;
mod scope;
mod source_map;
pub mod types;
mod warnings;

pub use db::{Database, Db};
pub use definition::prefix_form;
pub use diagnostics::{
    Code, Diagnostic, Edit, Fix, Label, Severity, file_diagnostics, file_errors, goal_diagnostics,
    nearest,
};
pub use draft::Draft;
pub use haldi_syntax::Extension;
pub use ids::{
    BodyId, ClassId, Constructor, ConstructorId, Container, Definition, FieldId, FunctionId,
    GoalId, GoalParameter, InstanceId, MethodId, Owner, TypeConstructor, TypeId, Value,
};
pub use input::{Limits, Origin, SourceFile};
pub use lower::{
    body, class_data, constructor_data, default_types, instance_data, signature, type_data,
};
pub use memory::{Memory, circle, has_assumptions, memory};
pub use module::{
    FormulaPragma, formula_pragmas, has_extension, imported_files, module_name, needed_modules,
    parse, prelude, transitive_imports,
};
pub use occurrence::{Occurrence, Role, occurrences};
pub use outline::{declared_names, fixity, module_items};
pub use parallel::{STACK_BYTES, map_in_parallel, read_imports_in_parallel};
pub use scope::{Lookup, Namespace, Scope, exports, module_scope};
pub use source_map::{Site, SourceMap, definition_site, source_map};

/// An identifier or an operator without its qualifier, or the dotted name of a module.
pub type Name = smol_str::SmolStr;

type FxIndexMap<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;
type FxIndexSet<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;

/// Runs one level of a recursion whose depth the source decides, on a new stack if need be.
pub fn grow<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 * 1024, 4 * 1024 * 1024, level)
}
