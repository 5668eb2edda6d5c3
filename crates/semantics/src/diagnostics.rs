//! Diagnostics as data. The terminal and the editor render the same value.

mod code;

use text_size::{TextRange, TextSize};

pub use code::Code;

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
