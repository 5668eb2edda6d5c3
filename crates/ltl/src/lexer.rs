//! The tokens of formulas.

use std::ops::Range;

use crate::{Binary, Quantifier, Unary};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Which words are operators depends on where they stand, so the parser decides.
    Word,
    Number,
    String,
    UnclosedString,
    Unary(Unary),
    Binary(Binary),
    Quantifier(Quantifier),
    And,
    Or,
    Equal,
    Unequal,
    Open,
    Close,
    Comma,
    Dot,
    Unknown,
    End,
}

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub(crate) kind: Kind,
    pub(crate) range: Range<usize>,
}

/// Longer spellings come before those they start with.
const SYMBOLS: &[(&str, Kind)] = &[
    ("<->", Kind::Binary(Binary::Iff)),
    ("↔", Kind::Binary(Binary::Iff)),
    ("->", Kind::Binary(Binary::Implies)),
    ("→", Kind::Binary(Binary::Implies)),
    ("[]", Kind::Unary(Unary::Always)),
    ("□", Kind::Unary(Unary::Always)),
    ("<>", Kind::Unary(Unary::Eventually)),
    ("◇", Kind::Unary(Unary::Eventually)),
    ("!=", Kind::Unequal),
    ("/=", Kind::Unequal),
    ("≠", Kind::Unequal),
    ("!", Kind::Unary(Unary::Not)),
    ("¬", Kind::Unary(Unary::Not)),
    ("&&", Kind::And),
    ("&", Kind::And),
    ("/\\", Kind::And),
    ("∧", Kind::And),
    ("||", Kind::Or),
    ("|", Kind::Or),
    ("\\/", Kind::Or),
    ("∨", Kind::Or),
    ("∀", Kind::Quantifier(Quantifier::Forall)),
    ("∃", Kind::Quantifier(Quantifier::Exists)),
    ("<=>", Kind::Unknown),
    ("=>", Kind::Unknown),
    ("==", Kind::Equal),
    ("=", Kind::Equal),
    ("(", Kind::Open),
    (")", Kind::Close),
    (",", Kind::Comma),
    (".", Kind::Dot),
];

/// The first token at or after `from`. The end is placed right after the last token.
pub(crate) fn token(text: &str, from: usize) -> Token {
    let rest = text[from..].trim_start();
    let Some(first) = rest.chars().next() else {
        return Token { kind: Kind::End, range: from..from };
    };
    let (kind, length) = if first.is_alphabetic() || first == '_' {
        (Kind::Word, word_length(rest))
    } else if first == '"' {
        string(rest)
    } else if rest.strip_prefix('-').unwrap_or(rest).starts_with(|it: char| it.is_ascii_digit()) {
        (Kind::Number, 1 + word_length(&rest[1..]))
    } else {
        let symbol = SYMBOLS.iter().find(|(symbol, _)| rest.starts_with(symbol));
        symbol.map_or((Kind::Unknown, first.len_utf8()), |(symbol, kind)| (*kind, symbol.len()))
    };
    let start = text.len() - rest.len();
    Token { kind, range: start..start + length }
}

/// A word may have dots inside, as `Data.List.sort` does.
fn word_length(text: &str) -> usize {
    let is_letter = |it: char| it.is_alphanumeric() || it == '_' || it == '\'';
    let continues = |&(at, character): &(usize, char)| {
        is_letter(character) || character == '.' && text[at + 1..].starts_with(is_letter)
    };
    text.char_indices().find(|it| !continues(it)).map_or(text.len(), |(at, _)| at)
}

fn string(text: &str) -> (Kind, usize) {
    let mut characters = text.char_indices().skip(1);
    while let Some((at, character)) = characters.next() {
        match character {
            '"' => return (Kind::String, at + 1),
            '\\' => _ = characters.next(),
            _ => {}
        }
    }
    (Kind::UnclosedString, text.len())
}
