//! The untyped tree: rowan's types for Curry.

use rowan::{GreenNodeData, Language, NodeOrToken};

use crate::SyntaxKind;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Curry {}

impl Language for Curry {
    type Kind = SyntaxKind;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> SyntaxKind {
        SyntaxKind::ALL[usize::from(raw.0)]
    }

    fn kind_to_raw(kind: SyntaxKind) -> rowan::SyntaxKind {
        rowan::SyntaxKind(kind as u16)
    }
}

pub type SyntaxNode = rowan::SyntaxNode<Curry>;
pub type SyntaxToken = rowan::SyntaxToken<Curry>;
pub type SyntaxElement = rowan::SyntaxElement<Curry>;

/// The kind of each node and token, with the text of a token. This is several times quicker than
/// [`SyntaxNode::descendants_with_tokens`], which makes a handle for each.
pub fn parts(root: &GreenNodeData) -> impl Iterator<Item = (SyntaxKind, Option<&str>)> {
    let mut pending = vec![NodeOrToken::Node(root)];
    std::iter::from_fn(move || {
        let part = pending.pop()?;
        pending.extend(part.into_node().into_iter().flat_map(|node| node.children().rev()));
        Some((Curry::kind_from_raw(part.kind()), part.into_token().map(|token| token.text())))
    })
}
