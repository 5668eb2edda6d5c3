//! The typed view of the tree. `grammar/curry.ungram` is its map.
//!
//! Every accessor returns an `Option` or an iterator, since any part may be missing from a broken
//! file. A required expression, pattern or type is the exception: an `ErrorExpr`, `ErrorPat` or
//! `ErrorType` stands in for it, so that its siblings keep their places.

macro_rules! ast_node {
    ($(#[$doc:meta])* $name:ident: $kind:ident) => {
        $(#[$doc])*
        #[derive(Debug, Clone, PartialEq, Eq, Hash)]
        pub struct $name(crate::SyntaxNode);

        impl AstNode for $name {
            type Language = crate::Curry;

            fn can_cast(kind: crate::SyntaxKind) -> bool {
                kind == crate::SyntaxKind::$kind
            }

            fn cast(node: crate::SyntaxNode) -> Option<Self> {
                Self::can_cast(node.kind()).then_some(Self(node))
            }

            fn syntax(&self) -> &crate::SyntaxNode {
                &self.0
            }
        }
    };
}

macro_rules! ast_enum {
    ($(#[$doc:meta])* $name:ident: $($variant:ident),*) => {
        $(#[$doc])*
        #[derive(Debug, Clone, PartialEq, Eq, Hash)]
        pub enum $name {
            $($variant($variant),)*
        }

        impl AstNode for $name {
            type Language = crate::Curry;

            fn can_cast(kind: crate::SyntaxKind) -> bool {
                $($variant::can_cast(kind))||*
            }

            fn cast(node: crate::SyntaxNode) -> Option<Self> {
                let kind = node.kind();
                $(if $variant::can_cast(kind) {
                    return Some(Self::$variant($variant(node)));
                })*
                None
            }

            fn syntax(&self) -> &crate::SyntaxNode {
                match self {
                    $(Self::$variant(it) => &it.0,)*
                }
            }
        }

        $(impl From<$variant> for $name {
            fn from(node: $variant) -> Self {
                Self::$variant(node)
            }
        })*
    };
}

mod docs;
mod ext;
#[rustfmt::skip]
mod generated;

pub use docs::doc_comment;
pub use ext::{Associativity, RowElement};
pub use generated::*;
pub use rowan::ast::{AstChildren, AstNode};

/// What the generated accessors are made of.
mod support {
    pub(super) use rowan::ast::support::{child, children, token};

    use super::{AstChildren, AstNode};
    use crate::{Curry, SyntaxKind, SyntaxNode};
    pub(super) use crate::{SyntaxKind::*, SyntaxToken};

    pub(super) fn children_from<N: AstNode<Language = Curry>>(
        parent: &SyntaxNode,
        first: usize,
    ) -> AstChildren<N> {
        let mut children = children(parent);
        children.by_ref().take(first).for_each(drop);
        children
    }

    pub(super) fn child_after<N: AstNode<Language = Curry>>(
        parent: &SyntaxNode,
        token: SyntaxKind,
    ) -> Option<N> {
        let after = parent.children_with_tokens().skip_while(|it| it.kind() != token);
        after.filter_map(|it| it.into_node()).find_map(N::cast)
    }
}
