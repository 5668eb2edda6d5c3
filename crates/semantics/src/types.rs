//! Kinds, classes, instances and type inference.
//!
//! The grain of the queries follows what a reader of the program needs to know. A function with a
//! signature is checked alone, against the signatures of what it calls, so an edit inside it
//! reaches no other function. Functions without one are inferred by binding group, and their
//! callers see only the resulting scheme. Nothing is computed for an item that nobody asks about.
//!
//! Inference is Damas and Milner's, with qualified types. It works in a `table` of mutable types,
//! and its results are interned [`Type`]s, and [`Evidence`] for every use of a class.
//!
//! **Invariants**
//! - No result holds a position. A `problem` names nodes, and gets its ranges in `report`.
//! - Whatever is wrong has [`TypeKind::Error`], which fits everywhere and causes no further error.

mod classes;
mod declarations;
mod derive;
mod display;
mod evidence;
mod export;
mod infer;
mod instance_checks;
mod instances;
mod kinds;
mod missing;
mod order;
mod prelude;
mod problem;
mod report;
mod solve;
mod sources;
mod table;
mod ty;
mod visible;
mod written;

pub use classes::superclasses;
pub use declarations::value_scheme;
pub use evidence::{DictionaryId, Evidence, EvidenceKind, Instance};
pub(crate) use infer::called_functions;
pub use infer::{Inference, infer};
pub use instance_checks::{InstanceEvidence, evidence_for, instance_evidence};
pub use instances::{InstanceSignature, instance_signature, module_instances};
pub use kinds::{Kind, class_kinds, type_kind};
pub(crate) use order::groups;
pub(crate) use report::{diagnostics, goal_diagnostics};
pub(crate) use sources::{instance_names, instance_sources};
pub use ty::{Predicate, Scheme, Substitution, Type, TypeKind, Variables};
