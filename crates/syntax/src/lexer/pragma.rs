//! Pragmas. `LANGUAGE` and `OPTIONS` are checked here; any other is a comment.

use text_size::TextRange;

use super::Lexer;
use crate::{
    ErrorCode, Extension, SyntaxError,
    SyntaxKind::{self, *},
    lines::{line_length, range},
    names::is_identifier_char,
    pragma::PragmaParts,
};

/// Compilers write these into their interface files, and refuse them in a source file.
const INTERFACE_PRAGMAS: [&str; 4] = ["HIDING", "METHOD", "MODULE", "ORIGIN"];

impl Lexer<'_> {
    pub(super) fn pragma(&mut self) -> SyntaxKind {
        let body = self.rest()["{-#".len()..].trim_start();
        let name = super::prefix(body, is_identifier_char);
        let parts = PragmaParts { name, arguments: "" };
        let arguments = self.text.len() - body.len() + name.len();
        let opening = range(self.start, arguments);

        if !parts.is_language() && parts.tool().is_none() {
            if INTERFACE_PRAGMAS.iter().any(|it| it.eq_ignore_ascii_case(name)) {
                self.report(malformed(
                    opening,
                    format!("`{name}` is reserved for interface files"),
                ));
            }
            self.block_comment();
            return PRAGMA;
        }

        // Stopping at the next pragma keeps an unclosed one from swallowing the file.
        let rest = &self.text[arguments..];
        let mut marks = rest.match_indices('#').map(|(at, _)| at);
        let end = marks.find(|&at| rest[at..].starts_with("#-}") || rest[..at].ends_with("{-"));
        let Some(end) = end.filter(|&at| rest[at..].starts_with("#-}")) else {
            self.at = arguments + line_length(rest);
            self.report(malformed(opening, "this pragma has no closing `#-}`"));
            return PRAGMA;
        };

        if !self.out.tokens.is_empty() {
            let message = format!("`{name}` pragmas must come first in the file");
            self.report(malformed(opening, message).with_note("move it above the module header"));
        }
        if parts.is_language() {
            self.at = arguments;
            self.extension_list(arguments + end);
        }
        self.at = arguments + end + "#-}".len();
        PRAGMA
    }

    fn extension_list(&mut self, end: usize) {
        loop {
            self.skip_space_and_comments();
            let name = super::prefix(self.rest(), is_identifier_char);
            let name_range = range(self.at, self.at + name.len());
            if name.is_empty() {
                return self.report(malformed(name_range, "expected the name of an extension"));
            } else if Extension::from_name(name).is_none() {
                self.report(unknown_extension(name, name_range));
            }
            self.at += name.len();
            self.skip_space_and_comments();
            if self.at >= end {
                return;
            } else if !self.eat(',') {
                let message = "expected `,` or `#-}` after the name of an extension";
                return self.report(malformed(range(self.at, self.at), message));
            }
        }
    }

    fn skip_space_and_comments(&mut self) {
        loop {
            self.eat_while(char::is_whitespace);
            match self.rest().as_bytes() {
                [b'-', b'-', ..] => self.line_comment(),
                [b'{', b'-', ..] => self.block_comment(),
                _ => return,
            };
        }
    }
}

fn malformed(range: TextRange, message: impl Into<String>) -> SyntaxError {
    SyntaxError::new(ErrorCode::MalformedPragma, range, message)
}

fn unknown_extension(name: &str, range: TextRange) -> SyntaxError {
    let message = format!("Curry has no language extension `{name}`");
    let error = SyntaxError::new(ErrorCode::UnknownExtension, range, message);
    let known = Extension::ALL.map(|(known, _)| known);
    let distance = |known: &&str| strsim::osa_distance(&known.to_lowercase(), &name.to_lowercase());
    match known.into_iter().min_by_key(distance).filter(|it| distance(it) <= it.len() / 5) {
        Some(near) => error.with_fix(format!("Replace with `{near}`"), range, near),
        None => error.with_note(format!("its extensions are {}", known.join(", "))),
    }
}
