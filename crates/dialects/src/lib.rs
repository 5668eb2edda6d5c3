//! Readers for languages other than Curry. Each turns a file into work for the one machine.
//!
//! A command or an editor [`read`]s a file as a [`Document`], and knows no more of the language
//! than that: a new one needs only a [`Dialect`]. [`system`] holds rewrite systems apart from any syntax, and [`obj`] reads
//! them from OBJ and Maude. XSG and [`axl`] share the resolution of [`logic`], whose branches are
//! processes of the machine.
//!
//! **Invariants**
//! - Reading never fails. An error stays inside its statement, and the others are still checked.
//! - What a reader does not support is an error that names it. Nothing that has a meaning is skipped.
//! - A term that is read is no deeper than the nesting limit. A result may have any depth.

pub mod axl;
mod forms;
pub mod logic;
pub mod names;
pub mod obj;
pub mod system;
mod xsg;

use std::{path::Path, sync::Arc};

use haldi_machine::{Options, Outcome};
use haldi_semantics::{Db, Diagnostic, Limits, SourceFile, file_diagnostics, file_errors};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    /// OBJ's objects and Maude's functional modules.
    Obj,
    Xsg,
    Axiomatic,
}

const EXTENSIONS: [(&str, Dialect); 4] = [
    ("obj", Dialect::Obj),
    ("maude", Dialect::Obj),
    ("xsg", Dialect::Xsg),
    ("axl", Dialect::Axiomatic),
];

impl Dialect {
    pub fn of(path: &Path) -> Option<Dialect> {
        let extension = path.extension()?;
        EXTENSIONS.iter().find(|(it, _)| extension.eq_ignore_ascii_case(it)).map(|&(_, it)| it)
    }

    pub fn name(self) -> &'static str {
        match self {
            Dialect::Obj => "OBJ",
            Dialect::Xsg => "XSG",
            Dialect::Axiomatic => "axiomatic language",
        }
    }

    pub fn read(self, text: &str, max_nesting: usize) -> Box<dyn Document> {
        match self {
            Dialect::Obj => Box::new(obj::File::read(text, max_nesting)),
            Dialect::Xsg => Box::new(Arc::new(xsg::read(text, max_nesting))),
            Dialect::Axiomatic => Box::new(Arc::new(axl::read(text, max_nesting))),
        }
    }
}

/// The errors of a file in any language.
pub fn errors(db: &dyn Db, file: SourceFile) -> Vec<Diagnostic> {
    match read(db, file) {
        Some(document) => {
            document.diagnostics().iter().filter(|it| it.is_error()).cloned().collect()
        }
        None => file_errors(db, file).to_vec(),
    }
}

/// The errors and warnings of a file in any language.
pub fn diagnostics(db: &dyn Db, file: SourceFile) -> Vec<Diagnostic> {
    match read(db, file) {
        Some(document) => document.diagnostics().to_vec(),
        None => file_diagnostics(db, file).to_vec(),
    }
}

/// `None` for Curry.
pub fn read(db: &dyn Db, file: SourceFile) -> Option<Box<dyn Document>> {
    let dialect = Dialect::of(file.path(db))?;
    Some(dialect.read(file.text(db), Limits::get(db).nesting(db) as usize))
}

/// A file that has been read.
pub trait Document {
    /// In the order of the text.
    fn diagnostics(&self) -> &[Diagnostic];

    /// Its words, and what they name.
    fn names(&self) -> Option<&names::Names> {
        None
    }

    /// The document as rules for resolution, which the debugger can step through.
    fn logic(&self) -> Option<Arc<logic::File>> {
        None
    }

    /// The goals that the file itself asks for.
    fn goals(&self, options: &Options) -> Vec<Box<dyn Search>>;

    /// The document must have no errors. Fails with those of the goal.
    fn goal(&self, text: &str, options: &Options) -> Result<Box<dyn Search>, Vec<Diagnostic>>;
}

/// A goal under evaluation.
pub trait Search {
    fn advance(&mut self) -> Progress;
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Progress {
    /// A few milliseconds have passed.
    Underway,
    /// In the dialect's own syntax.
    Answer(String),
    /// With the reason why there is no value, if one is known.
    Ended(Outcome, Option<String>),
}

/// Runs one level of a recursion on the depth of a term.
fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 4 << 20, level)
}
