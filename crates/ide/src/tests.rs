//! The features at work on fixtures, a module for each.

mod call_hierarchy;
mod completion;
mod hover;
mod inlay_hints;
mod lenses;
mod navigation;
mod quick_fixes;
mod ranges;
mod references;
mod rename;
mod semantic_tokens;
mod signature_help;
mod symbols;
