//! The kinds of tokens and nodes.

macro_rules! syntax_kinds {
    (
        punctuation { $($punctuation:ident = $punctuation_text:literal,)* }
        keywords { $($keyword:ident = $keyword_text:literal,)* }
        others { $($(#[$doc:meta])* $other:ident,)* }
    ) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(u16)]
        pub enum SyntaxKind {
            $($punctuation,)*
            $($keyword,)*
            $($(#[$doc])* $other,)*
        }

        impl SyntaxKind {
            pub(crate) const ALL: &[Self] =
                &[$(Self::$punctuation,)* $(Self::$keyword,)* $(Self::$other,)*];

            /// Includes `as`, `hiding` and `qualified`, which are keywords only in an import.
            pub fn is_keyword(self) -> bool {
                matches!(self, $(Self::$keyword)|*)
            }

            /// The text of a keyword or of punctuation.
            pub fn text(self) -> Option<&'static str> {
                match self {
                    $(Self::$punctuation => Some($punctuation_text),)*
                    $(Self::$keyword => Some($keyword_text),)*
                    _ => None,
                }
            }

            /// The keyword or punctuation that is written `text`.
            pub fn from_text(text: &str) -> Option<Self> {
                match text {
                    $($punctuation_text => Some(Self::$punctuation),)*
                    $($keyword_text => Some(Self::$keyword),)*
                    _ => None,
                }
            }
        }
    };
}

#[rustfmt::skip]
mod generated;

pub use generated::SyntaxKind;

use SyntaxKind::*;

impl SyntaxKind {
    /// Whether the parser passes over tokens of this kind.
    pub fn is_trivia(self) -> bool {
        matches!(
            self,
            WHITESPACE
                | LINE_COMMENT
                | BLOCK_COMMENT
                | PRAGMA
                | PROSE
                | BIRD_TRACK
                | CPP_DIRECTIVE
                | INACTIVE_TEXT
                | SHEBANG
                | BYTE_ORDER_MARK
        )
    }

    pub fn is_comment(self) -> bool {
        matches!(self, LINE_COMMENT | BLOCK_COMMENT)
    }

    pub fn is_literal(self) -> bool {
        matches!(self, INT | FLOAT | CHAR | STRING)
    }

    /// `x` or `M.x`
    pub fn is_identifier(self) -> bool {
        matches!(self, IDENT | QUALIFIED_IDENT)
    }

    /// `+`, `M.+`, `-` or `:`
    pub fn is_operator(self) -> bool {
        matches!(self, OPERATOR | QUALIFIED_OPERATOR | MINUS | COLON)
    }
}
