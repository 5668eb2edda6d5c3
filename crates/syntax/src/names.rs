//! What a name may look like.

use crate::SyntaxKind::{self, *};

pub(crate) fn is_identifier_start(c: char) -> bool {
    c.is_alphabetic()
}

#[inline]
pub(crate) fn is_identifier_char(c: char) -> bool {
    let is_combining_accent = ('\u{300}'..='\u{36f}').contains(&c);
    match c.is_ascii() {
        true => c.is_ascii_alphanumeric() || c == '_' || c == '\'',
        false => c.is_alphanumeric() || is_combining_accent,
    }
}

pub(crate) fn is_symbol_char(c: char) -> bool {
    matches!(
        c,
        '~' | '!' | '#'..='&' | '*' | '+' | '-'..='/' | ':' | '<'..='@' | '\\' | '^' | '|'
    )
}

/// The keyword that `word` is wherever it stands.
pub(crate) fn reserved_word(word: &str) -> Option<SyntaxKind> {
    let is_reserved = |kind: &SyntaxKind| !matches!(kind, AS_KW | HIDING_KW | QUALIFIED_KW);
    SyntaxKind::from_text(word).filter(|kind| kind.is_keyword()).filter(is_reserved)
}

/// Whether `text` can name a function, variable, constructor, type or class.
pub fn is_identifier(text: &str) -> bool {
    text.starts_with(is_identifier_start)
        && text.chars().all(is_identifier_char)
        && reserved_word(text).is_none()
}

/// Whether `text` is an operator that a program can define.
pub fn is_operator(text: &str) -> bool {
    !text.is_empty()
        && !text.starts_with("--")
        && text.chars().all(is_symbol_char)
        && SyntaxKind::from_text(text).is_none_or(|kind| kind == MINUS)
}

pub fn is_module_name(text: &str) -> bool {
    text.split('.').all(is_identifier)
}

/// Splits `Data.List.map` into `Data.List` and `map`, and `Prelude..` into `Prelude` and `.`.
pub fn split_qualified(name: &str) -> (Option<&str>, &str) {
    // Most names are short, and have no dot.
    if name.bytes().all(|byte| byte != b'.') {
        return (None, name);
    }
    let mut rest = name;
    while rest.starts_with(is_identifier_start)
        && let Some((_, after)) = rest.split_once('.')
    {
        rest = after;
    }
    let qualifier = name[..name.len() - rest.len()].strip_suffix('.');
    (qualifier, rest)
}
