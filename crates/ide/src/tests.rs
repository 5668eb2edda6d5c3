//! The features at work on fixtures, a module for each.

mod call_hierarchy;
mod completion;
mod evaluate;
mod extra_variables;
mod formatting;
mod hover;
mod inlay_hints;
mod lenses;
mod narrowing;
mod navigation;
mod negation;
mod quick_fixes;
mod ranges;
mod refactor;
mod references;
mod rename;
mod semantic_tokens;
mod signature_help;
mod symbols;
mod termination;
mod tree;
