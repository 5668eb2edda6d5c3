//! Lexes no more of a module than its header and its imports take.

use super::{Lexed, Lexer};
use crate::{
    SyntaxKind::{self, *},
    preprocess::Code,
};

/// `import qualified M`
const TOKENS_OF_AN_IMPORT: usize = 3;

/// How far the head reaches, for all that is known so far.
#[derive(Default)]
struct Extent {
    tokens: usize,
    is_in_header: bool,
    open_braces: usize,
    /// Braces that were opened in the head belong to it, since they turn layout off only if closed.
    is_in_braces: bool,
}

impl Extent {
    fn meet(&mut self, index: usize, kind: SyntaxKind) {
        match kind {
            MODULE_KW if index == 0 => self.is_in_header = true,
            IMPORT_KW => self.tokens = index + TOKENS_OF_AN_IMPORT,
            L_BRACE => self.open_braces += 1,
            R_BRACE => self.open_braces = self.open_braces.saturating_sub(1),
            _ => {}
        }
        if index == 0 || self.is_in_header || self.is_in_braces {
            self.tokens = self.tokens.max(index + 1);
        }
        self.is_in_header &= kind != WHERE_KW;
        self.is_in_braces = self.open_braces > 0 && index < self.tokens;
    }

    fn goes_beyond(&self, count: usize) -> bool {
        count < self.tokens.max(1) || self.is_in_header || self.is_in_braces
    }
}

pub(crate) fn lex_head(code: &Code<'_>) -> Lexed {
    let (mut lexer, mut extent) = (Lexer::new(code), Extent::default());
    let last_import = code.visible.rfind("import").unwrap_or(0);
    while !lexer.rest().is_empty() {
        let count = lexer.out.tokens.len();
        if lexer.at > last_import && !extent.goes_beyond(count) {
            break;
        }
        lexer.step();
        if let Some(token) = lexer.out.tokens.get(count) {
            extent.meet(count, token.kind);
        }
    }
    let mut lexed = lexer.out;
    lexed.tokens.truncate(extent.tokens);
    let end = lexed.tokens.last().map_or(lexer.at, |last| last.range.end().into());
    lexed.trivia.retain(|it| usize::from(it.range.start()) < end);
    lexed.ending_at(end)
}
