//! Finds the parts of a text that are not code: a byte-order mark, a `#!` line, the prose of a
//! literate file, and what conditional compilation leaves out.
//!
//! **Invariant:** nothing moves. Those parts are blanked byte for byte in a copy, which the lexer
//! reads, while the tree gets the original text.

mod cpp;
mod literate;

use std::borrow::Cow;

use text_size::TextRange;

use crate::{
    SyntaxKind::{self, *},
    error::Errors,
    lexer,
    lines::{self, line_length, range},
};

/// A piece of trivia.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Trivia {
    pub(crate) kind: SyntaxKind,
    pub(crate) range: TextRange,
}

pub(crate) struct Code<'a> {
    pub(crate) text: &'a str,
    /// The text with spaces in place of all that is hidden.
    pub(crate) visible: Cow<'a, str>,
    /// In order, disjoint, not empty, and each within a line.
    pub(crate) hidden: Vec<Trivia>,
    pub(crate) errors: Errors,
}

pub(crate) fn module_code(text: &str, is_literate: bool) -> Code<'_> {
    let mut code = Code::new(text);
    let start = code.start_of_line(0);
    if text[start..].starts_with("#!") {
        let range = range(start, start + line_length(&text[start..]));
        code.hide(vec![Trivia { kind: SHEBANG, range }]);
    }
    if is_literate {
        literate::hide_prose(&mut code);
    }
    if let Some(definitions) = cpp::requested_definitions(lexer::header_pragmas(&code)) {
        cpp::hide_inactive_text(&mut code, definitions);
    }
    code
}

impl<'a> Code<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        let mut code =
            Code { text, visible: text.into(), hidden: Vec::new(), errors: Errors::default() };
        if text.starts_with(lines::BYTE_ORDER_MARK) {
            let range = range(0, lines::BYTE_ORDER_MARK.len_utf8());
            code.hide(vec![Trivia { kind: BYTE_ORDER_MARK, range }]);
        }
        code
    }

    /// Where the line at `start` really starts: the first one does after the byte-order mark.
    fn start_of_line(&self, start: usize) -> usize {
        let has_mark = start == 0 && self.text.starts_with(lines::BYTE_ORDER_MARK);
        if has_mark { lines::BYTE_ORDER_MARK.len_utf8() } else { start }
    }

    fn hide(&mut self, pieces: Vec<Trivia>) {
        let mut visible = String::with_capacity(self.text.len());
        for piece in &pieces {
            visible.push_str(&self.visible[visible.len()..piece.range.start().into()]);
            visible.extend(std::iter::repeat_n(' ', piece.range.len().into()));
        }
        visible.push_str(&self.visible[visible.len()..]);
        self.visible = visible.into();
        self.hidden.extend(pieces);
        self.hidden.sort_by_key(|piece| piece.range.start());
    }
}
