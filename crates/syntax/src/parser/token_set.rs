//! Sets of token kinds.

use crate::SyntaxKind;

/// Tokens come first among the kinds, so one word has a bit for each.
#[derive(Debug, Clone, Copy)]
pub(crate) struct TokenSet(u128);

impl TokenSet {
    pub(crate) const EMPTY: TokenSet = TokenSet(0);

    pub(crate) const fn new(kinds: &[SyntaxKind]) -> TokenSet {
        match kinds {
            [] => TokenSet::EMPTY,
            [first, rest @ ..] => TokenSet(1 << *first as u16).union(TokenSet::new(rest)),
        }
    }

    pub(crate) const fn union(self, other: TokenSet) -> TokenSet {
        TokenSet(self.0 | other.0)
    }

    pub(crate) fn contains(self, kind: SyntaxKind) -> bool {
        self.0 & (1 << kind as u16) != 0
    }
}
