//! Finding code in a file and rewriting it, for refactorings and corrections alike.
//!
//! **Invariants**
//! - An edit keeps the layout and the comments of the code that it copies.
//! - An edit breaks lines with `\n`, whatever the file uses.

pub mod edits;
pub mod lines;
pub mod locate;
pub mod splice;
pub mod written;

use haldi_semantics::SourceFile;
use haldi_syntax::{TextRange, TextSize};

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
