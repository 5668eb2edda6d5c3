//! The cursor that the grammar moves over the tokens. It applies the layout rule on the way, since
//! where a block ends depends on what can be parsed.
//!
//! Layout adds nothing to the tree. At the first token of a line, [`Parser::current`] shows
//! `NEXT_ITEM` or `BLOCK_END` in place of the token until a block has dealt with it. No other rule
//! moves past these two, which is what keeps an error inside its item.

mod builder;
mod explain;
mod haskell;
mod layout;
mod lookahead;
mod reuse;
mod token_set;

use rowan::GreenNode;
use text_size::TextRange;

use self::{builder::Builder, layout::Block};
pub(crate) use self::{
    builder::Marker,
    reuse::{Intact, Reusable},
    token_set::TokenSet,
};
use crate::{
    ErrorCode, SyntaxError,
    SyntaxKind::{self, *},
    error::Errors,
    lexer::Token,
    preprocess::{Code, Trivia},
};

const STACK_RED_ZONE: usize = 128 * 1024;
const STACK_SEGMENT: usize = 2 * 1024 * 1024;

pub(crate) struct Parser<'a> {
    code: &'a Code<'a>,
    text: &'a str,
    tokens: Vec<Token>,
    /// For each opening bracket, the position of the one that closes it.
    closers: Vec<Option<u32>>,
    position: usize,
    current: SyntaxKind,
    /// The innermost layout block. `None` where layout is off.
    block: Option<Block>,
    /// The tokens that enclosing constructs wait for. Blocks and skipping stop at them.
    awaited: TokenSet,
    nesting: u32,
    max_nesting: u32,
    /// The nesting limit was passed, and every rule is to return.
    is_abandoned: bool,
    /// The item has an error already, and more would only be its echoes.
    is_quiet: bool,
    builder: Builder<'a>,
    errors: Errors,
    reusable: Reusable<'a>,
    intact: Vec<Intact>,
}

impl<'a> Parser<'a> {
    pub(crate) fn new(
        code: &'a Code<'a>,
        tokens: Vec<Token>,
        trivia: &'a [Trivia],
        max_nesting: u32,
        reusable: Reusable<'a>,
    ) -> Self {
        Parser {
            code,
            text: code.text,
            closers: lookahead::closers(&tokens),
            position: 0,
            current: tokens[0].kind,
            tokens,
            block: None,
            awaited: TokenSet::EMPTY,
            nesting: 0,
            max_nesting,
            is_abandoned: false,
            is_quiet: false,
            builder: Builder::new(code.text, trivia),
            errors: Errors::default(),
            reusable,
            intact: Vec::new(),
        }
    }

    pub(crate) fn into_tree(self, root: SyntaxKind) -> (GreenNode, Box<[Intact]>, Errors) {
        (self.builder.into_root(root), self.intact.into(), self.errors)
    }

    pub(crate) fn current(&self) -> SyntaxKind {
        self.current
    }

    pub(crate) fn at(&self, kind: SyntaxKind) -> bool {
        self.current == kind
    }

    pub(crate) fn at_any(&self, kinds: TokenSet) -> bool {
        kinds.contains(self.current)
    }

    pub(crate) fn at_word(&self, word: &str) -> bool {
        self.at(IDENT) && self.nth_text(0) == word
    }

    pub(crate) fn at_end_of_text(&self) -> bool {
        self.token().kind == BLOCK_END
    }

    pub(crate) fn at_line_start(&self) -> bool {
        self.token().starts_line
    }

    /// Whether an enclosing construct waits for `kind`.
    pub(crate) fn awaits(&self, kind: SyntaxKind) -> bool {
        self.awaited.contains(kind)
    }

    /// Whether the current item has an error so far.
    pub(crate) fn has_error(&self) -> bool {
        self.is_quiet
    }

    /// The range of the next token, even if layout hides it.
    pub(crate) fn range(&self) -> TextRange {
        self.token().range
    }

    /// From the start of `first` to the end of the last token that was read.
    pub(crate) fn range_from(&self, first: TextRange) -> TextRange {
        self.previous().map_or(first, |last| first.cover(last.range))
    }

    fn token(&self) -> &Token {
        &self.tokens[self.position]
    }

    fn previous(&self) -> Option<&Token> {
        self.tokens[..self.position].last()
    }

    /// Starts a node at the next token. At least that token must go into it.
    pub(crate) fn start(&mut self) -> Marker {
        self.builder.start(self.range().start())
    }

    /// Wraps all that was read since `marker`. A marker can be finished again, for an outer node.
    pub(crate) fn finish(&mut self, marker: Marker, kind: SyntaxKind) {
        self.builder.finish(marker, kind);
    }

    pub(crate) fn node(&mut self, kind: SyntaxKind, contents: impl FnOnce(&mut Self)) {
        let marker = self.start();
        contents(self);
        self.finish(marker, kind);
    }

    /// Reports what was expected, and leaves an empty node in its place.
    pub(crate) fn missing(&mut self, kind: SyntaxKind, expected: &str) {
        self.expected(expected);
        self.builder.empty_node(kind);
    }

    pub(crate) fn bump(&mut self) {
        self.bump_as(self.current);
    }

    pub(crate) fn bump_as(&mut self, kind: SyntaxKind) {
        debug_assert!(!self.at_item_end(), "only a block moves past layout");
        let token = *self.token();
        self.is_quiet |= token.is_malformed;
        self.builder.token(kind, token.range);
        self.position += 1;
        self.apply_layout();
    }

    pub(crate) fn eat(&mut self, kind: SyntaxKind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    /// Reads a token that must come next, even if it is not indented enough or other tokens are in
    /// the way.
    pub(crate) fn expect(&mut self, kind: SyntaxKind) -> bool {
        self.continue_item_at(kind);
        if self.eat(kind) {
            return true;
        }
        self.awaiting(TokenSet::new(&[kind]), |p| {
            p.expected(&format!("`{}`", kind.text().unwrap_or_default()));
            p.skip();
        });
        self.eat(kind)
    }

    /// Reads the bracket that closes `opener`.
    pub(crate) fn close(&mut self, opener: TextRange, closer: SyntaxKind) {
        if self.at_item_end() && !self.is_quiet {
            self.report(self.unclosed(opener, closer));
        }
        self.expect(closer);
    }

    /// Runs `rule` while this construct waits for one of `kinds`.
    pub(crate) fn awaiting<T>(&mut self, kinds: TokenSet, rule: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.awaited;
        self.awaited = outer.union(kinds);
        let result = rule(self);
        self.awaited = outer;
        result
    }

    /// Runs `rule` one level deeper. It is given at least the next token.
    pub(crate) fn nested(&mut self, rule: impl FnOnce(&mut Self)) {
        if !self.can_nest(1) {
            return;
        }
        self.nesting += 1;
        stacker::maybe_grow(STACK_RED_ZONE, STACK_SEGMENT, || rule(self));
        self.nesting -= 1;
    }

    /// Whether the tree may grow deeper by `levels`. If not, the declaration is abandoned.
    pub(crate) fn can_nest(&mut self, levels: u32) -> bool {
        if self.nesting.saturating_add(levels) <= self.max_nesting {
            return true;
        }
        let message = format!("nesting is limited to {} levels", self.max_nesting);
        let error = SyntaxError::new(ErrorCode::NestingLimit, self.range(), message);
        self.errors
            .push(error.with_note("name some of the inner parts, or raise the nesting limit"));
        self.node(ERROR, Self::bump);
        (self.is_abandoned, self.is_quiet, self.current) = (true, true, BLOCK_END);
        false
    }

    /// Reports that the next token is not what the grammar allows.
    pub(crate) fn expected(&mut self, expected: &str) {
        if !self.is_quiet && !self.token().is_malformed && !self.errors.is_full() {
            self.errors.push(self.explain(expected));
        }
        self.is_quiet = true;
    }

    pub(crate) fn report(&mut self, error: SyntaxError) {
        if !std::mem::replace(&mut self.is_quiet, true) {
            self.errors.push(error);
        }
    }

    /// Skips to the end of the item, or to a token that an enclosing construct awaits.
    pub(crate) fn skip(&mut self) {
        let stops = |p: &Self| p.at_item_end() || p.at_any(p.awaited);
        if stops(self) {
            return;
        }
        self.node(ERROR, |p| {
            while !stops(p) {
                p.skip_group();
            }
        });
    }

    /// Skips a token or, if it opens a bracket, all up to its partner within the item.
    fn skip_group(&mut self) {
        let last = self.closers[self.position].map_or(self.position, |it| it as usize);
        let block = if self.at(L_BRACE) { None } else { self.block };
        self.with_block(block, |p| {
            while p.position <= last && !p.at_item_end() {
                p.bump();
            }
        });
    }
}
