//! Editor features, one to a module. Each is a function from a database and a place to plain data.
//!
//! **Invariants**
//! - Nothing here knows a protocol or does I/O. Places are byte offsets, and an edit breaks lines
//!   with `\n` whatever the file uses.
//! - Every feature answers for any text, however broken, at any character boundary of it.
//! - A feature may unwind with `salsa::Cancelled` when an input changes under it.

mod markup;

use haldi_semantics::SourceFile;
use haldi_syntax::{TextRange, TextSize};

pub use markup::Markup;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct FilePosition {
    pub file: SourceFile,
    pub offset: TextSize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct FileRange {
    pub file: SourceFile,
    pub range: TextRange,
}
