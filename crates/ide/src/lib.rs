//! Editor features, one to a module. Each is a function from a database and a place to plain data.
//!
//! **Invariants**
//! - Nothing here knows a protocol or does I/O. Places are byte offsets, and an edit breaks lines
//!   with `\n` whatever the file uses.
//! - Every feature answers for any text, however broken, at any character boundary of it.
//! - A feature may unwind with `salsa::Cancelled` when an input changes under it.

mod actions;
mod call_hierarchy;
mod complement;
mod completion;
mod definition;
mod diagnosis;
mod diagnostics;
mod dialect;
mod evaluate;
mod examples;
mod failures;
#[cfg(test)]
mod fixture;
mod folding;
mod formatting;
mod hover;
mod imports;
mod inlay_hints;
mod lenses;
mod markup;
mod narrowing;
mod navigation;
mod operation;
mod outline;
mod refactor;
mod references;
mod rename;
mod selection;
mod semantic_tokens;
mod signature_help;
mod symbols;
mod termination;
#[cfg(test)]
mod tests;
mod tree;

use haldi_editing::{edits, lines, locate, splice, written};

pub use actions::{QuickFix, quick_fixes};
pub use call_hierarchy::{Callable, Calls, callable_at, incoming_calls, outgoing_calls};
pub use complement::complement;
pub use completion::{Completion, Completions, Proximity, completions};
pub use definition::SymbolKind;
pub use diagnosis::{DiagnosisJob, Sources, prepare_diagnosis};
pub use diagnostics::diagnostics;
pub use edits::apply_edits;
pub use evaluate::evaluate;
pub use examples::is_example;
pub use failures::{failing_arguments, has_arguments_to_try, partial_functions};
pub use folding::{Fold, FoldKind, folds};
pub use formatting::format;
pub use haldi_diagnose::{Budget, Finding};
pub use haldi_editing::{FilePosition, FileRange};
pub use hover::{Hover, hover};
pub use inlay_hints::{InlayHint, InlayHintKinds, inlay_hints};
pub use lenses::{Lens, LensKind, lenses};
pub use markup::Markup;
pub use navigation::{definition, instances, type_definitions};
pub use operation::Operation;
pub use outline::Symbol;
pub use refactor::{Workbench, refactorings};
pub use references::{Reference, highlights, references};
pub use rename::{RenameError, Renaming, prepare_rename, rename};
pub use selection::selection_ranges;
pub use semantic_tokens::{SemanticToken, TokenKind, semantic_tokens};
pub use signature_help::{SignatureHelp, signature_help};
pub use symbols::{WorkspaceSymbol, document_symbols, workspace_symbols};
pub use termination::{Termination, termination, terminations};
pub use tree::{LookupError, NoTree, TreeFormat, definitional_tree, find_operation};
