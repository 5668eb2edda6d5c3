//! Builds the green tree from the bottom up. Trivia is added just before the token that follows
//! it, so it ends up between nodes, never at their edges.

use std::ptr;

use rowan::{GreenNode, GreenToken, Language, NodeOrToken};
use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

use crate::{Curry, SyntaxKind, preprocess::Trivia};

/// Where a node starts.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Marker(usize);

pub(super) struct Builder<'a> {
    text: &'a str,
    /// The trivia that is not in the tree yet.
    trivia: &'a [Trivia],
    /// The elements that have no parent yet.
    pending: Vec<NodeOrToken<GreenNode, GreenToken>>,
    tokens: FxHashMap<(SyntaxKind, &'a str), GreenToken>,
    /// By kind. Keywords, punctuation and single spaces are most tokens, and need no hashing.
    fixed_tokens: Vec<Option<GreenToken>>,
    /// Nodes with a single child, by its address. Most nodes are names, and most names recur.
    wrappers: FxHashMap<(SyntaxKind, usize), GreenNode>,
}

impl<'a> Builder<'a> {
    pub(super) fn new(text: &'a str, trivia: &'a [Trivia]) -> Self {
        let (tokens, wrappers) = Default::default();
        let fixed_tokens = vec![None; SyntaxKind::ALL.len()];
        Builder { text, trivia, pending: Vec::new(), tokens, fixed_tokens, wrappers }
    }

    pub(super) fn start(&mut self, offset: TextSize) -> Marker {
        self.add_trivia_before(offset);
        Marker(self.pending.len())
    }

    pub(super) fn token(&mut self, kind: SyntaxKind, range: TextRange) {
        self.add_trivia_before(range.start());
        self.add_token(kind, range);
    }

    pub(super) fn finish(&mut self, Marker(start): Marker, kind: SyntaxKind) {
        let only_child = match &self.pending[start..] {
            [NodeOrToken::Node(child)] => Some(ptr::from_ref(&**child).addr()),
            [NodeOrToken::Token(child)] => Some(ptr::from_ref(&**child).addr()),
            _ => None,
        };
        let children = self.pending.drain(start..);
        let build = || GreenNode::new(Curry::kind_to_raw(kind), children);
        let node = match only_child {
            Some(child) => self.wrappers.entry((kind, child)).or_insert_with(build).clone(),
            None => build(),
        };
        self.pending.push(node.into());
    }

    /// A node without text, directly after the last token. It has a token all the same, since
    /// rowan cannot step from token to token across a node that has none.
    pub(super) fn empty_node(&mut self, kind: SyntaxKind) {
        let token = GreenToken::new(Curry::kind_to_raw(SyntaxKind::MISSING), "");
        self.pending.push(GreenNode::new(Curry::kind_to_raw(kind), [token.into()]).into());
    }

    /// A node that is built already, with the trivia in it.
    pub(super) fn whole_node(&mut self, node: GreenNode, range: TextRange) {
        self.add_trivia_before(range.start());
        let inner = self.trivia.iter().take_while(|it| it.range.start() < range.end()).count();
        self.trivia = &self.trivia[inner..];
        self.pending.push(node.into());
    }

    pub(super) fn last_node(&self) -> Option<&GreenNode> {
        self.pending.last()?.as_node()
    }

    pub(super) fn last_node_is(&self, kind: SyntaxKind) -> bool {
        self.last_node().is_some_and(|node| node.kind() == Curry::kind_to_raw(kind))
    }

    pub(super) fn into_root(mut self, kind: SyntaxKind) -> GreenNode {
        self.add_trivia_before(TextSize::of(self.text));
        GreenNode::new(Curry::kind_to_raw(kind), self.pending)
    }

    fn add_trivia_before(&mut self, offset: TextSize) {
        while let [first, rest @ ..] = self.trivia
            && first.range.start() < offset
        {
            self.add_token(first.kind, first.range);
            self.trivia = rest;
        }
    }

    fn add_token(&mut self, kind: SyntaxKind, range: TextRange) {
        let text = &self.text[range];
        let build = || GreenToken::new(Curry::kind_to_raw(kind), text);
        let is_fixed = match kind {
            SyntaxKind::WHITESPACE => text == " ",
            _ => kind.text() == Some(text),
        };
        let token = match is_fixed {
            true => self.fixed_tokens[kind as usize].get_or_insert_with(build),
            false => self.tokens.entry((kind, text)).or_insert_with(build),
        };
        self.pending.push(token.clone().into());
    }
}
