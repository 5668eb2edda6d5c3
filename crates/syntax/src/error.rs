//! What the parser has to say about a text, as data.

use text_size::TextRange;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct SyntaxError {
    pub code: ErrorCode,
    pub range: TextRange,
    pub message: String,
    /// Where the trouble began, if that is not where it showed.
    pub cause: Option<Cause>,
    pub note: Option<String>,
    pub fix: Option<Fix>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Cause {
    pub range: TextRange,
    pub label: &'static str,
}

/// One replacement that mends an error.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Fix {
    pub label: String,
    pub range: TextRange,
    pub replacement: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum ErrorCode {
    /// A token that the grammar does not allow where it stands.
    Syntax,
    /// A line that is indented too little or too much.
    Layout,
    /// Haskell syntax that Curry does not have.
    HaskellSyntax,
    IllegalCharacter,
    /// A character that only looks like a space, a quote or a dash.
    LookalikeCharacter,
    MalformedLiteral,
    UnterminatedComment,
    MalformedPragma,
    UnknownExtension,
    Literate,
    Cpp,
    NestingLimit,
}

impl ErrorCode {
    pub const ALL: [ErrorCode; 12] = [
        ErrorCode::Syntax,
        ErrorCode::Layout,
        ErrorCode::HaskellSyntax,
        ErrorCode::IllegalCharacter,
        ErrorCode::LookalikeCharacter,
        ErrorCode::MalformedLiteral,
        ErrorCode::UnterminatedComment,
        ErrorCode::MalformedPragma,
        ErrorCode::UnknownExtension,
        ErrorCode::Literate,
        ErrorCode::Cpp,
        ErrorCode::NestingLimit,
    ];

    /// The stable name that users see and filter by.
    pub fn as_str(self) -> &'static str {
        match self {
            ErrorCode::Syntax => "syntax",
            ErrorCode::Layout => "layout",
            ErrorCode::HaskellSyntax => "haskell-syntax",
            ErrorCode::IllegalCharacter => "illegal-character",
            ErrorCode::LookalikeCharacter => "lookalike-character",
            ErrorCode::MalformedLiteral => "malformed-literal",
            ErrorCode::UnterminatedComment => "unterminated-comment",
            ErrorCode::MalformedPragma => "malformed-pragma",
            ErrorCode::UnknownExtension => "unknown-extension",
            ErrorCode::Literate => "literate",
            ErrorCode::Cpp => "cpp",
            ErrorCode::NestingLimit => "nesting-limit",
        }
    }
}

impl SyntaxError {
    pub(crate) fn new(code: ErrorCode, range: TextRange, message: impl Into<String>) -> Self {
        SyntaxError { code, range, message: message.into(), cause: None, note: None, fix: None }
    }

    /// A range in the declaration that has the error. An unclosed bracket shows only at the start
    /// of the next one.
    pub fn origin(&self) -> TextRange {
        self.cause.as_ref().map_or(self.range, |cause| cause.range)
    }

    pub(crate) fn with_cause(self, range: TextRange, label: &'static str) -> Self {
        SyntaxError { cause: Some(Cause { range, label }), ..self }
    }

    pub(crate) fn with_note(self, note: impl Into<String>) -> Self {
        SyntaxError { note: Some(note.into()), ..self }
    }

    pub(crate) fn with_fix(
        self,
        label: impl Into<String>,
        range: TextRange,
        replacement: impl Into<String>,
    ) -> Self {
        let fix = Fix { label: label.into(), range, replacement: replacement.into() };
        SyntaxError { fix: Some(fix), ..self }
    }
}
