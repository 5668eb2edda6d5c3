//! Files, encodings, packages and import paths: everything that is read before analysis.
//!
//! A [`Workspace`] reads a file and what it imports into the database. The command line, the
//! language server and the debugger all load through it.
//!
//! **Invariant:** loading only reads. It runs no preprocessor or script, and writes no file.

mod limits;
mod package;
mod paths;
mod search_path;
mod settings;
mod text_file;
mod workspace;

#[cfg(test)]
mod tests;

pub use limits::{Bytes, InvalidLimit, Limit, Limits};
pub use package::{CpmFolders, PackageWarning, TestSuite};
pub use paths::{curry_files, files_with, normalize};
pub use settings::Settings;
pub use text_file::{ReadError, TextFile, Unreadable};
pub use workspace::Workspace;
