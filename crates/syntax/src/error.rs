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

/// Collects errors up to a limit, so that a text that is not Curry at all costs little.
#[derive(Default)]
pub(crate) struct Errors {
    kept: Vec<SyntaxError>,
    count: usize,
}

impl Errors {
    const LIMIT: usize = 200;

    pub(crate) fn push(&mut self, error: SyntaxError) {
        if !self.is_full() {
            self.kept.push(error);
        }
        self.count += 1;
    }

    /// How many were pushed, kept or not.
    pub(crate) fn count(&self) -> usize {
        self.count
    }

    pub(crate) fn is_full(&self) -> bool {
        self.count >= Self::LIMIT
    }

    /// The first errors of all `sources`, in the order of the text.
    pub(crate) fn merge(sources: impl IntoIterator<Item = Errors>) -> Vec<SyntaxError> {
        let mut errors: Vec<_> = sources.into_iter().flat_map(|it| it.kept).collect();
        errors.sort_by_key(|error| error.range.start());
        errors.dedup();
        errors.truncate(Self::LIMIT);
        if let Some(last) = errors.get_mut(Self::LIMIT - 1) {
            last.note = Some(format!("only the first {} of these are reported", Self::LIMIT));
        }
        errors
    }
}

impl Extend<SyntaxError> for Errors {
    fn extend<I: IntoIterator<Item = SyntaxError>>(&mut self, errors: I) {
        errors.into_iter().for_each(|error| self.push(error));
    }
}
