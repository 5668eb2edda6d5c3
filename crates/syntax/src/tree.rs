//! The untyped tree: rowan's types for Curry.

use rowan::{GreenNodeData, Language, NodeOrToken};

use crate::SyntaxKind;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Curry {}

impl Language for Curry {
    type Kind = SyntaxKind;

    #[inline]
    fn kind_from_raw(raw: rowan::SyntaxKind) -> SyntaxKind {
        SyntaxKind::ALL[usize::from(raw.0)]
    }

    #[inline]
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
    let (mut children, mut outer) = (root.children(), Vec::new());
    let below = std::iter::from_fn(move || {
        loop {
            match children.next() {
                Some(NodeOrToken::Token(token)) => return Some((token.kind(), Some(token.text()))),
                Some(NodeOrToken::Node(node)) => {
                    outer.push(std::mem::replace(&mut children, node.children()));
                    return Some((node.kind(), None));
                }
                None => children = outer.pop()?,
            }
        }
    });
    let all = std::iter::once((root.kind(), None)).chain(below);
    all.map(|(kind, text)| (Curry::kind_from_raw(kind), text))
}
