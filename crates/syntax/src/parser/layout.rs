//! Blocks, in braces or by layout.
//!
//! A layout block ends at a line that is indented less, or at a token that its last item cannot
//! take. In the second case an enclosing construct must have a use for the token. Otherwise it is
//! an error of the item, and the block goes on with the next one.

use std::cmp::Ordering;

use text_size::TextRange;

use super::{Parser, TokenSet};
use crate::{
    ErrorCode, SyntaxError,
    SyntaxKind::{self, *},
    lexer::Token,
    lines::advance_column,
};

/// What can follow any expression, and so any block.
const AFTER_EXPRESSION: TokenSet =
    TokenSet::new(&[OPERATOR, QUALIFIED_OPERATOR, MINUS, COLON, BACKQUOTE, DOUBLE_COLON]);
const BRACED_ITEM_END: TokenSet = TokenSet::new(&[SEMICOLON, R_BRACE]);

#[derive(Debug, Clone, Copy)]
pub(super) struct Block {
    pub(super) column: u32,
    /// The position of its first token.
    pub(super) start: usize,
}

impl SyntaxKind {
    pub(super) fn ends_item(self) -> bool {
        matches!(self, NEXT_ITEM | BLOCK_END)
    }
}

impl Parser<'_> {
    pub(crate) fn at_item_end(&self) -> bool {
        self.current.ends_item()
    }

    /// Whether a block that starts here has no items.
    pub(crate) fn at_empty_block(&self) -> bool {
        self.at_item_end() || self.at_any(self.awaited)
    }

    pub(super) fn kind_in_block(&self, token: &Token) -> SyntaxKind {
        match self.block.filter(|_| token.starts_line).map(|it| token.column.cmp(&it.column)) {
            Some(Ordering::Less) => BLOCK_END,
            Some(Ordering::Equal) if !matches!(token.kind, WHERE_KW | BLOCK_END) => NEXT_ITEM,
            _ => token.kind,
        }
    }

    pub(super) fn apply_layout(&mut self) {
        let token = *self.token();
        self.current = if self.is_abandoned { BLOCK_END } else { self.kind_in_block(&token) };
        if self.at(WHERE_KW)
            && token.starts_line
            && self.block.is_some_and(|block| block.column == token.column)
        {
            self.take_width_from_where();
        }
    }

    /// To curry-frontend, a `where` in the very column of a block has no width. That moves the
    /// blocks that open on its line, and decides which programs are valid.
    fn take_width_from_where(&mut self) {
        let Token { mut column, range, .. } = *self.token();
        self.tokens[self.position].starts_line = false;
        let mut from = range.end();
        for token in self.tokens[self.position + 1..].iter_mut().take_while(|it| !it.starts_line) {
            column = advance_column(column, &self.text[TextRange::new(from, token.range.start())]);
            (token.column, from) = (column, token.range.start());
        }
    }

    /// Makes the token behind `NEXT_ITEM` visible.
    fn pass_layout(&mut self) {
        self.current = self.token().kind;
    }

    fn begin_item(&mut self) {
        self.is_quiet = false;
        self.pass_layout();
    }

    /// If the next item starts with `kind`, which can only continue this one, reports that and
    /// reads on as if it were indented.
    pub(crate) fn continue_item_at(&mut self, kind: SyntaxKind) {
        if self.at(NEXT_ITEM) && self.token().kind == kind {
            self.report(self.indented_too_little());
            self.pass_layout();
        }
    }

    pub(super) fn with_block(&mut self, block: Option<Block>, rule: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.block, block);
        let start = self.position;
        rule(self);
        self.block = outer;
        if self.position > start {
            self.apply_layout();
        }
    }

    fn with_block_here(&mut self, rule: impl FnOnce(&mut Self)) {
        self.with_block(Some(Block { column: self.token().column, start: self.position }), rule);
    }

    /// Runs `rule` as if in a block at the left margin, which stops it at the next declaration.
    pub(crate) fn within_margin(&mut self, rule: impl FnOnce(&mut Self)) {
        self.with_block(Some(Block { column: 0, start: self.position }), rule);
    }

    /// Runs `rule` at a `{`, with layout off. If the brace is never closed, layout stays on, so
    /// that it does not swallow the rest of the file.
    pub(crate) fn in_braces(&mut self, rule: impl FnOnce(&mut Self)) {
        self.with_block(self.block.filter(|_| !self.is_closed()), rule);
    }

    /// Reads a block as a node of `kind`. `item` returns `false` if no item starts at the token.
    pub(crate) fn block(
        &mut self,
        kind: SyntaxKind,
        expected: &str,
        mut item: impl FnMut(&mut Self) -> bool,
    ) {
        self.node(kind, |p| {
            if p.at(L_BRACE) {
                p.braced_items(expected, &mut item);
            } else {
                p.with_block_here(|p| p.laid_out_items(expected, &mut item));
            }
        });
    }

    fn braced_items(&mut self, expected: &str, item: &mut impl FnMut(&mut Self) -> bool) {
        self.in_braces(|p| {
            let opener = p.range();
            p.bump();
            let outer = std::mem::replace(&mut p.awaited, BRACED_ITEM_END);
            while !p.at(R_BRACE) {
                if !item(p) {
                    p.expected(expected);
                }
                p.resume_at_top_level();
                if !p.at_any(BRACED_ITEM_END) && !p.at_item_end() {
                    p.expected("`;` or `}`");
                    p.skip();
                }
                if !p.at(SEMICOLON) {
                    break;
                }
                p.semicolon();
            }
            p.close(opener, R_BRACE);
            p.awaited = outer;
        });
    }

    fn laid_out_items(&mut self, expected: &str, item: &mut impl FnMut(&mut Self) -> bool) {
        loop {
            if !item(self) {
                self.expected(expected);
                self.skip();
            }
            self.resume_at_top_level();
            let is_top_level = self.nesting == 0;
            let ends_block = self.at_any(self.awaited) || self.at_any(AFTER_EXPRESSION);
            if !self.at_item_end() && !self.at(SEMICOLON) && (is_top_level || !ends_block) {
                self.expected("");
                self.awaiting(TokenSet::new(&[SEMICOLON]), Self::skip);
            }
            if self.at(SEMICOLON) {
                self.semicolon();
                if !self.at_empty_block() {
                    continue;
                }
            }
            match self.current {
                NEXT_ITEM if self.awaits(self.token().kind) => {
                    return self.report(self.indented_too_little());
                }
                NEXT_ITEM => self.begin_item(),
                BLOCK_END if is_top_level && !self.at_end_of_text() => self.move_margin(),
                _ => return,
            }
        }
    }

    /// Reads one or more `;`, and reports them unless there is just one and an item follows.
    fn semicolon(&mut self) {
        let first = self.range();
        let follows_import = self.builder.last_node_is(IMPORT);
        self.bump();
        let is_last = self.at_end_of_text() || self.at(R_BRACE);
        if self.at(SEMICOLON) || (self.at_empty_block() && !(follows_import && is_last)) {
            let error = self.empty_item(first);
            self.report(error);
            while self.eat(SEMICOLON) {}
        } else if self.block.is_none() || self.nesting == 0 {
            self.is_quiet = false;
        }
    }

    /// Gives a top-level declaration that is indented less than the first one its own column.
    fn move_margin(&mut self) {
        let message = "this line is indented less than the first declaration of the module";
        let error = SyntaxError::new(ErrorCode::Layout, self.range(), message);
        self.errors
            .push(error.with_note("all top-level declarations must start in the same column"));
        self.block = Some(Block { column: self.token().column, start: self.position });
        self.begin_item();
    }

    /// Stops abandoning a declaration once all its rules have returned.
    pub(crate) fn resume_at_top_level(&mut self) {
        if self.is_abandoned && self.nesting == 0 {
            self.is_abandoned = false;
            self.apply_layout();
        }
    }

    /// Reads the declarations of a module, which have no node of their own.
    pub(crate) fn top_level(&mut self, expected: &str, mut item: impl FnMut(&mut Self) -> bool) {
        self.begin_item();
        if self.at(L_BRACE) {
            self.braced_items(expected, &mut item);
        } else if !self.at_end_of_text() {
            self.with_block_here(|p| p.laid_out_items(expected, &mut item));
        }
    }
}
