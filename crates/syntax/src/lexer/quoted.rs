//! String and character literals. A malformed one ends with its line at the latest.

use text_size::TextRange;

use super::{Lexer, lookalike};
use crate::{
    ErrorCode, SyntaxError,
    SyntaxKind::{self, *},
    lines::{is_line_end, range},
    literal::{EscapeError, escape},
};

impl Lexer<'_> {
    pub(super) fn string(&mut self) -> SyntaxKind {
        self.at += 1;
        loop {
            self.eat_while(|c| c != '"' && c != '\\' && !is_line_end(c));
            if self.eat('"') {
                return STRING;
            } else if !self.eat('\\') {
                self.unterminated_string();
                return STRING;
            } else if !self.eat('&') && !self.eat_gap() {
                self.escape();
            }
        }
    }

    fn unterminated_string(&mut self) {
        let error = self.wrong_closing_quote(lookalike::DOUBLE_QUOTES, "\"").unwrap_or_else(|| {
            malformed(self.range(), "this string has no closing `\"`").with_note(
                "to continue a string, end the line with `\\` and start the next one with `\\`",
            )
        });
        self.report(error);
    }

    fn eat_gap(&mut self) -> bool {
        let after_space = self.rest().trim_start();
        let is_gap = after_space.len() < self.rest().len() && after_space.starts_with('\\');
        if is_gap {
            self.at = self.text.len() - after_space.len() + 1;
        }
        is_gap
    }

    /// Reads what follows a backslash.
    fn escape(&mut self) {
        let backslash = range(self.at - 1, self.at);
        let (value, length) = escape(self.rest());
        self.at += length;
        let error = match value {
            Ok(_) => return,
            Err(EscapeError::OutOfRange) => {
                malformed(backslash.cover(range(self.at, self.at)), "there is no such character")
                    .with_note("the last one is `\\1114111`; `\\&` ends an escape before a digit")
            }
            Err(EscapeError::Unknown) => {
                let message = match self.rest().chars().next().filter(|c| !c.is_whitespace()) {
                    Some(letter) => format!("unknown escape `\\{}`", letter.escape_debug()),
                    None => "a gap in a string must end with another `\\`".to_owned(),
                };
                let label = "Write the backslash as `\\\\`";
                malformed(backslash, message).with_fix(label, backslash, "\\\\")
            }
        };
        self.report(error);
    }

    pub(super) fn character(&mut self) -> SyntaxKind {
        self.at += 1;
        let known_errors = self.out.errors.count();
        if self.eat('\\') {
            self.escape();
        } else if !self.rest().starts_with(is_line_end) {
            self.next_char();
        }
        if self.eat('\'') {
            return CHAR;
        }
        let has_bad_escape = self.out.errors.count() > known_errors;
        let error = self.malformed_character();
        if !has_bad_escape {
            self.report(error);
        }
        CHAR
    }

    fn malformed_character(&mut self) -> SyntaxError {
        if self.lexeme() == "''" {
            return malformed(self.range(), "a character literal cannot be empty");
        }
        let after_first = self.at;
        self.eat_while(|c| c != '\'' && !is_line_end(c));
        if self.eat('\'') {
            let content = &self.text[self.start + 1..self.at - 1];
            let error = malformed(self.range(), "single quotes hold exactly one character");
            let string = format!("\"{}\"", content.replace('"', "\\\""));
            return error.with_fix("Make it a string", self.range(), string);
        }
        self.wrong_closing_quote(lookalike::SINGLE_QUOTES, "'").unwrap_or_else(|| {
            self.at = after_first;
            malformed(self.range(), "this character literal has no closing `'`")
        })
    }

    /// Ends the token at a typographic quote, if it has one.
    fn wrong_closing_quote(&mut self, quotes: &[char], plain: &str) -> Option<SyntaxError> {
        let (offset, quote) = self.lexeme().char_indices().find(|(_, c)| quotes.contains(c))?;
        let start = self.start + offset;
        let end = start + quote.len_utf8();
        // Reading the rest of the line again for each of many quotes would take quadratic time.
        if !self.text[end..self.at].contains(plain) {
            self.at = end;
        }
        Some(lookalike::error(quote, range(start, end), plain))
    }
}

fn malformed(range: TextRange, message: impl Into<String>) -> SyntaxError {
    SyntaxError::new(ErrorCode::MalformedLiteral, range, message)
}
