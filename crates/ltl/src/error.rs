//! What is wrong with a formula, and where.

use std::{fmt, ops::Range};

use unicode_width::UnicodeWidthStr;

use crate::lexer::{Kind, Token};

/// How many characters are quoted on each side of an error.
const CONTEXT: usize = 60;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub message: String,
    pub note: Option<String>,
    /// In bytes.
    pub range: Range<usize>,
    /// From 1.
    pub line: usize,
    /// In characters, from 1.
    pub column: usize,
    /// Whether it is nested too deeply, and may be right all the same.
    pub is_limit: bool,
}

impl SyntaxError {
    pub(crate) fn new(text: &str, range: Range<usize>, message: impl Into<String>) -> SyntaxError {
        let before = &text[..range.start];
        SyntaxError {
            message: message.into(),
            note: None,
            is_limit: false,
            line: before.matches('\n').count() + 1,
            column: before.chars().rev().take_while(|&it| it != '\n').count() + 1,
            range,
        }
    }

    pub(crate) fn unexpected(text: &str, token: &Token, expected: &str) -> SyntaxError {
        let found = near(text[token.range.clone()].chars());
        let message = match token.kind {
            Kind::End if text.trim().is_empty() => "the formula is empty".to_owned(),
            Kind::End => format!("expected {expected}, but the formula ends"),
            Kind::UnclosedString => "this string has no closing `\"`".to_owned(),
            _ => format!("expected {expected}, found `{found}`"),
        };
        let error = SyntaxError::new(text, token.range.clone(), message);
        let mut words_before = text[..token.range.start].trim_end().rsplit([' ', '(', '!']);
        let before = words_before.next().unwrap_or_default();
        if let Some(operator) = prefix_operator(before) {
            return error.with_note(format!("write `{operator}` for `{before}`"));
        }
        let operator = match found.as_str() {
            "=>" | "implies" => "->",
            "<=>" | "iff" => "<->",
            "~" => "!",
            "and" | "AND" | "^" => "&",
            "or" | "OR" => "|",
            "until" | "u" => "U",
            "since" => "S",
            "-" => return error.with_note("a name with a `-` is written in double quotes"),
            _ => return error,
        };
        error.with_note(format!("write `{operator}` for `{found}`"))
    }

    pub(crate) fn with_note(self, note: impl Into<String>) -> SyntaxError {
        SyntaxError { note: Some(note.into()), ..self }
    }

    /// The message, over the line of `text` with the place marked.
    pub fn render(&self, text: &str) -> String {
        if text.trim().is_empty() {
            return self.to_string();
        }
        let (before, rest) = text.split_at_checked(self.range.start).unwrap_or((text, ""));
        let marked = rest.get(..self.range.len()).unwrap_or(rest);
        let before: String = near(before.chars().rev()).chars().rev().collect();
        let indent = " ".repeat(before.width());
        let carets = "^".repeat(near(marked.chars()).width().max(1));
        let line = before + &near(rest.chars());
        let mut report = format!("{self}\n  {}\n  {indent}{carets}", line.trim_end());
        report.extend(self.note.iter().map(|note| format!("\n  {note}")));
        report
    }
}

fn prefix_operator(word: &str) -> Option<&'static str> {
    Some(match word.to_lowercase().as_str() {
        "not" => "!",
        "always" | "globally" => "G",
        "never" => "G !",
        "eventually" | "finally" => "F",
        "next" => "X",
        "once" => "O",
        _ => return None,
    })
}

fn near(characters: impl Iterator<Item = char>) -> String {
    let line = characters.take_while(|&it| it != '\n').take(CONTEXT);
    line.map(|it| if it.is_control() { ' ' } else { it }).collect()
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.line > 1 {
            write!(f, "line {}, ", self.line)?;
        }
        write!(f, "column {}: {}", self.column, self.message)
    }
}

impl std::error::Error for SyntaxError {}
