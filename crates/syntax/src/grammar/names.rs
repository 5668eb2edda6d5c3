//! Names in prefix position, `x` or `(+)`, and in infix position, `+` or `` `x` ``.

use super::IDENTIFIERS;
use crate::{
    SyntaxKind::*,
    parser::{Parser, TokenSet},
};

/// The names that a declaration can introduce.
pub(super) const PLAIN: TokenSet = TokenSet::new(&[IDENT, OPERATOR, MINUS]);
pub(super) const QUALIFIED: TokenSet =
    PLAIN.union(TokenSet::new(&[QUALIFIED_IDENT, QUALIFIED_OPERATOR]));
pub(super) const ANY: TokenSet = QUALIFIED.union(TokenSet::new(&[COLON]));
/// The names of types, classes and their variables, which are never operators.
pub(super) const PLAIN_WORD: TokenSet = TokenSet::new(&[IDENT]);
pub(super) const QUALIFIED_WORD: TokenSet = IDENTIFIERS;

pub(super) const OPERATOR_START: TokenSet =
    TokenSet::new(&[OPERATOR, QUALIFIED_OPERATOR, MINUS, COLON, BACKQUOTE]);

/// The number of tokens of the name that comes next, if it is one of `allowed`.
pub(super) fn name_length(p: &Parser<'_>, allowed: TokenSet) -> Option<usize> {
    if p.at(L_PAREN) {
        let inner = p.nth(1);
        (inner.is_operator() && allowed.contains(inner) && p.nth(2) == R_PAREN).then_some(3)
    } else {
        (p.at_any(allowed) && !p.current().is_operator()).then_some(1)
    }
}

pub(super) fn at_name(p: &Parser<'_>, allowed: TokenSet) -> bool {
    name_length(p, allowed).is_some()
}

pub(super) fn eat_name(p: &mut Parser<'_>, allowed: TokenSet) -> bool {
    let Some(length) = name_length(p, allowed) else { return false };
    p.node(NAME, |p| (0..length).for_each(|_| p.bump()));
    true
}

pub(super) fn name(p: &mut Parser<'_>, allowed: TokenSet, expected: &str) -> bool {
    let found = eat_name(p, allowed);
    if !found {
        p.expected(expected);
    }
    found
}

/// Reads one or more plain names with commas between them, and counts them.
pub(super) fn name_list(p: &mut Parser<'_>) -> usize {
    let mut count = 1;
    while name(p, PLAIN, "a name") && p.eat(COMMA) {
        count += 1;
    }
    count
}

/// The number of tokens of the operator `n` places ahead, if it is one of `allowed`.
pub(super) fn operator_length(p: &Parser<'_>, n: usize, allowed: TokenSet) -> Option<usize> {
    match p.nth(n) {
        BACKQUOTE => (p.nth(n + 1).is_identifier() && allowed.contains(p.nth(n + 1))).then_some(3),
        kind => (kind.is_operator() && allowed.contains(kind)).then_some(1),
    }
}

/// Reads an operator of any kind, which must start at the next token.
pub(super) fn operator(p: &mut Parser<'_>) {
    p.node(NAME, |p| {
        if !p.eat(BACKQUOTE) {
            return p.bump();
        }
        if p.at_any(IDENTIFIERS) {
            p.bump();
        } else {
            p.expected("a name between the backquotes");
        }
        if !p.eat(BACKQUOTE) {
            p.expected("a closing backquote");
        }
    });
}

pub(super) fn module_name(p: &mut Parser<'_>) {
    if p.at_any(IDENTIFIERS) {
        p.node(MODULE_NAME, Parser::bump);
    } else {
        p.expected("the name of a module");
    }
}
