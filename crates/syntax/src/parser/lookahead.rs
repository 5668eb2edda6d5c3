//! Looking ahead, for the places where patterns, expressions and types start alike. The parser
//! never backtracks, and a look skips brackets in one step, so parsing stays linear.

use super::{Parser, TokenSet};
use crate::{
    SyntaxKind::{self, *},
    lexer::Token,
};

/// For each opening bracket, the position of the next free closing bracket of its kind. No pair
/// reaches out of braces: skipping it would pass the `}` that turns layout on again.
pub(super) fn closers(tokens: &[Token]) -> Vec<Option<u32>> {
    let mut closers = vec![None; tokens.len()];
    let (mut parens, mut brackets, mut braces) = (Vec::new(), Vec::new(), Vec::new());
    for (position, token) in tokens.iter().enumerate() {
        let open = match token.kind {
            L_PAREN | R_PAREN => &mut parens,
            L_BRACKET | R_BRACKET => &mut brackets,
            L_BRACE | R_BRACE => &mut braces,
            _ => continue,
        };
        if matches!(token.kind, L_PAREN | L_BRACKET | L_BRACE) {
            open.push(position);
        } else if let Some(opener) = open.pop() {
            closers[opener] = Some(position as u32);
            if token.kind == R_BRACE {
                for open in [&mut parens, &mut brackets] {
                    open.truncate(open.partition_point(|&it| it < opener));
                }
            }
        }
    }
    closers
}

impl Parser<'_> {
    /// The kind of the token `n` places ahead, as layout shows it.
    pub(crate) fn nth(&self, n: usize) -> SyntaxKind {
        match self.tokens.get(self.position + n) {
            _ if n == 0 => self.current,
            Some(token) if !self.at_item_end() => self.kind_in_block(token),
            _ => BLOCK_END,
        }
    }

    pub(crate) fn nth_text(&self, n: usize) -> &str {
        self.tokens.get(self.position + n).map_or("", |token| &self.text[token.range])
    }

    /// How far ahead the token after the `n`th is, taking a pair of brackets as one token.
    pub(crate) fn after(&self, n: usize) -> usize {
        match self.closers.get(self.position + n) {
            Some(&Some(closer)) => closer as usize + 1 - self.position,
            _ => n + 1,
        }
    }

    /// How far ahead the first token from the `n`th on is that is not one of `kinds`. Brackets are
    /// passed with their contents.
    pub(crate) fn after_all(&self, mut n: usize, kinds: TokenSet) -> usize {
        while kinds.contains(self.nth(n)) {
            n = self.after(n);
        }
        n
    }

    /// Whether the next token is an opening bracket that is closed somewhere.
    pub(crate) fn is_closed(&self) -> bool {
        self.closers[self.position].is_some()
    }
}
