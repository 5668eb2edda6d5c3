//! How far the errors of a file reach, so that one mistake gets one message.

use haldi_syntax::{Parse, SyntaxKind, SyntaxNode, ast, parts, split_qualified};
use rustc_hash::FxHashSet;
use text_size::{TextRange, TextSize};

use crate::{Name, resolved::UnknownName};

#[derive(Debug, Default)]
pub(crate) struct Damage {
    /// Where the syntax errors start, in order.
    errors: Vec<TextSize>,
    /// The top-level declarations with a syntax error, in order.
    pub(crate) broken: Vec<TextRange>,
    /// Names in text that was broken or set aside, which might have declared them.
    pub(super) lost_names: FxHashSet<Name>,
    has_broken_import: bool,
    /// Whether importers may miss a name that the module was meant to declare.
    pub(super) may_hide_declarations: bool,
}

impl Damage {
    pub(super) fn assess(parse: &Parse<ast::SourceFile>) -> Damage {
        let mut errors: Vec<_> =
            parse.errors().iter().map(|error| error.origin().start()).collect();
        errors.sort_unstable();
        let mut damage = Damage { errors, ..Damage::default() };
        if damage.errors.is_empty() {
            return damage;
        }
        for node in parse.syntax_node().children() {
            let range = node.text_range();
            if (!parse.is_intact(range) || damage.has_error_in(range)) && damage.is_in(&node) {
                damage.broken.push(node.text_range());
                damage.lose_names_in(&node);
                damage.has_broken_import |= node.kind() == SyntaxKind::IMPORT;
                damage.may_hide_declarations |= declares_members(&node) || is_stray(&node);
            }
        }
        damage
    }

    /// Whether the name might be defined, had all of the file been understood.
    pub(crate) fn excuses(&self, unknown: &UnknownName) -> bool {
        self.has_broken_import || self.lost_names.contains(&unknown.name)
    }

    /// Whether the declaration has a syntax error, or ends in text that the parser skipped.
    pub(super) fn touches(&self, node: &SyntaxNode) -> bool {
        let range = node.text_range();
        let around = self.broken.partition_point(|it| it.end() < range.end());
        self.broken.get(around).is_some_and(|it| it.contains_range(range)) && self.is_in(node)
    }

    fn is_in(&self, node: &SyntaxNode) -> bool {
        let skipped = node.next_sibling().filter(|next| continues(node, next));
        let range = node.text_range().cover(skipped.as_ref().unwrap_or(node).text_range());
        self.has_error_in(range)
            || parts(&node.green())
                .any(|(kind, _)| matches!(kind, SyntaxKind::ERROR | SyntaxKind::MISSING))
    }

    fn has_error_in(&self, range: TextRange) -> bool {
        let first = self.errors.partition_point(|&error| error < range.start());
        self.errors.get(first).is_some_and(|&error| error <= range.end())
    }

    pub(super) fn lose_names_in(&mut self, node: &SyntaxNode) {
        let tokens = node.descendants_with_tokens().filter_map(|it| it.into_token());
        let names = tokens.filter(|it| it.kind().is_identifier() || it.kind().is_operator());
        self.lost_names.extend(names.map(|token| Name::from(split_qualified(token.text()).1)));
    }
}

fn declares_members(node: &SyntaxNode) -> bool {
    matches!(node.kind(), SyntaxKind::DATA_DECL | SyntaxKind::NEWTYPE_DECL | SyntaxKind::CLASS_DECL)
}

/// Whether it is skipped text that stands where a declaration would.
fn is_stray(node: &SyntaxNode) -> bool {
    node.kind() == SyntaxKind::ERROR && !node.prev_sibling().is_some_and(|it| continues(&it, node))
}

/// Whether `next` is skipped text that belongs to `node`: it does unless it starts a line.
fn continues(node: &SyntaxNode, next: &SyntaxNode) -> bool {
    let before = next.prev_sibling_or_token().and_then(|it| it.into_token());
    let starts_line = before.is_some_and(|token| token.text().ends_with(['\n', '\r']));
    next.kind() == SyntaxKind::ERROR && node.kind() != SyntaxKind::ERROR && !starts_line
}
