//! What is asked, and what is found.

use haldi_editing::{edits::apply_edits, lines::LINE_ENDS};
use haldi_semantics::{Diagnostic, Edit, SourceFile};

/// A module to examine. It, the specification and their imports must have no errors.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Task {
    pub file: SourceFile,
    /// A module that specifies the functions of `file` too, such as an earlier version of it.
    pub specification: Option<SourceFile>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Finding {
    pub file: SourceFile,
    pub diagnostic: Diagnostic,
    pub counterexample: Option<Counterexample>,
}

/// A call on which the program and its specification disagree.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Counterexample {
    /// As the debugger takes it.
    pub goal: String,
    pub actual: String,
    pub expected: String,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Correction {
    pub title: String,
    /// In order, and not overlapping. They break lines with `\n`.
    pub edits: Vec<Edit>,
    /// How many inputs guided the search.
    pub shaped_by: usize,
    /// On how many other inputs it agrees with the specification.
    pub checked_on: usize,
}

impl Correction {
    pub fn applied_to(&self, text: &str) -> String {
        apply(text, &self.edits)
    }
}

/// New lines end as the first line of `text` does.
pub fn apply(text: &str, edits: &[Edit]) -> String {
    let first_break = text.find(LINE_ENDS).map_or("", |at| &text[at..]);
    let line_end = ["\r\n", "\r"].into_iter().find(|it| first_break.starts_with(it));
    let convert =
        |it: &Edit| Edit::replace(it.range, it.text.replace('\n', line_end.unwrap_or("\n")));
    apply_edits(text, &edits.iter().map(convert).collect::<Vec<_>>())
}
