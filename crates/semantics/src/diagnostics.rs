//! Diagnostics as data. The terminal and the editor render the same value.

mod code;
mod follow_ups;
pub(crate) mod habits;
mod near;
mod report;
mod unknown;

use haldi_syntax::{SyntaxError, SyntaxNode, SyntaxToken};
use text_size::{TextRange, TextSize};

pub use code::Code;
pub use near::nearest;
pub(crate) use near::suggest_nearest;
pub use report::{file_diagnostics, file_errors, goal_diagnostics};

use crate::SourceFile;

/// Its ranges are in the text that was checked: a file, or a goal.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub severity: Severity,
    /// One line, in lower case and without a full stop, with code in backquotes.
    pub message: String,
    pub range: TextRange,
    /// A label on `range` itself is the caption of the main span.
    pub labels: Vec<Label>,
    /// Whole sentences that explain, or say what to do.
    pub note: Option<String>,
    /// Alternatives, the likeliest first.
    pub fixes: Vec<Fix>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    Error,
    Warning,
    Hint,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Label {
    /// `None` for the text that was checked.
    pub file: Option<SourceFile>,
    pub range: TextRange,
    pub message: String,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    /// In order, and not overlapping.
    pub edits: Vec<Edit>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Edit {
    pub range: TextRange,
    pub text: String,
}

impl Diagnostic {
    /// A diagnostic with the usual severity of its code.
    pub fn new(code: Code, range: TextRange, message: impl Into<String>) -> Self {
        Diagnostic {
            code,
            severity: code.severity(),
            message: message.into(),
            range,
            labels: Vec::new(),
            note: None,
            fixes: Vec::new(),
        }
    }

    pub fn with_label(mut self, range: TextRange, message: impl Into<String>) -> Self {
        self.labels.push(Label { file: None, range, message: message.into() });
        self
    }

    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.note = Some(note.into());
        self
    }

    pub fn with_fix(mut self, title: impl Into<String>, edit: Edit) -> Self {
        self.fixes.push(Fix { title: title.into(), edits: vec![edit] });
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

impl From<&SyntaxError> for Diagnostic {
    fn from(error: &SyntaxError) -> Self {
        let mut diagnostic = Diagnostic::new(Code::Syntax(error.code), error.range, &error.message);
        diagnostic.note.clone_from(&error.note);
        if let Some(cause) = &error.cause {
            diagnostic = diagnostic.with_label(cause.range, cause.label);
        }
        match &error.fix {
            Some(fix) => {
                diagnostic.with_fix(&fix.label, Edit::replace(fix.range, &fix.replacement))
            }
            None => diagnostic,
        }
    }
}

impl Edit {
    pub fn replace(range: TextRange, text: impl Into<String>) -> Self {
        Edit { range, text: text.into() }
    }

    pub fn insert(at: TextSize, text: impl Into<String>) -> Self {
        Edit::replace(TextRange::empty(at), text)
    }

    pub fn delete(range: TextRange) -> Self {
        Edit::replace(range, "")
    }
}

/// The token that holds the byte at `offset`. Rowan's `token_at_offset` would scan every
/// declaration before it.
pub(crate) fn token_at(root: &SyntaxNode, offset: TextSize) -> Option<SyntaxToken> {
    let byte = TextRange::at(offset, TextSize::new(1));
    root.text_range().contains_range(byte).then(|| root.covering_element(byte))?.into_token()
}

/// A line break in the style of the text, and then the margin that leads to the column of `offset`.
pub(crate) fn new_line_at(text: &str, offset: TextSize) -> String {
    let before = text[..offset.into()].trim_start_matches('\u{feff}');
    let line = before.rsplit(['\n', '\r']).next().unwrap_or_default();
    let keeps = |at, c| c == '\t' || (at == 0 && c == '>');
    let margin = line.char_indices().map(|(at, c)| if keeps(at, c) { c } else { ' ' });
    let first_break = text.find(['\n', '\r']).map_or("", |at| &text[at..]);
    let line_break = ["\r\n", "\r"].into_iter().find(|it| first_break.starts_with(it));
    line_break.unwrap_or("\n").chars().chain(margin).collect()
}
