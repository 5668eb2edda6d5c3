//! Patterns. Operators stay in a row, and any name can have arguments.

use super::{
    ATOM_START, LITERALS, at_tuple_constructor, bracketed, elements, names, record_fields,
    tuple_constructor,
};
use crate::{
    SyntaxKind::{self, *},
    parser::{Parser, TokenSet},
};

pub(super) const ARGUMENT_START: TokenSet =
    ATOM_START.union(LITERALS).union(TokenSet::new(&[TILDE]));
pub(super) const PATTERN_START: TokenSet = ARGUMENT_START.union(TokenSet::new(&[MINUS]));
/// What a pattern without operators is made of, outside its brackets.
pub(super) const OPERAND_PARTS: TokenSet = ARGUMENT_START.union(TokenSet::new(&[AT, L_BRACE]));

/// The names that a pattern can start with. A qualified operator is not among them.
const NAMES: TokenSet = names::PLAIN.union(TokenSet::new(&[QUALIFIED_IDENT, COLON]));

pub(super) fn pattern(p: &mut Parser<'_>) {
    row(p, |p| p.at_any(names::OPERATOR_START));
}

/// Reads operands for as long as `continues` finds an operator for the row.
pub(super) fn row(p: &mut Parser<'_>, continues: fn(&Parser<'_>) -> bool) {
    if !p.at_any(PATTERN_START) {
        return p.missing(ERROR_PAT, "a pattern");
    }
    let marker = p.start();
    operand(p);
    if continues(p) {
        while continues(p) {
            names::operator(p);
            operand(p);
        }
        p.finish(marker, OPERATOR_PAT);
    }
}

fn operand(p: &mut Parser<'_>) {
    let takes_arguments = |length| ARGUMENT_START.contains(p.nth(length));
    if p.at(MINUS) {
        negative_literal(p);
    } else if names::name_length(p, NAMES).is_some_and(takes_arguments) {
        p.node(APPLY_PAT, |p| {
            names::eat_name(p, NAMES);
            arguments(p);
        });
    } else if at_tuple_constructor(p) {
        p.node(TUPLE_CONSTRUCTOR_PAT, |p| {
            tuple_constructor(p);
            arguments(p);
        });
    } else {
        argument(p);
    }
}

fn negative_literal(p: &mut Parser<'_>) {
    let marker = p.start();
    p.bump();
    if p.eat(INT) || p.eat(FLOAT) {
        p.finish(marker, LITERAL);
        p.finish(marker, LITERAL_PAT);
    } else {
        p.expected("a number after `-` in a pattern");
        p.finish(marker, ERROR_PAT);
    }
}

pub(super) fn arguments(p: &mut Parser<'_>) {
    while p.at_any(ARGUMENT_START) {
        argument(p);
    }
}

/// A pattern that can be an argument as it stands.
pub(super) fn argument(p: &mut Parser<'_>) {
    if !p.at_any(ARGUMENT_START) {
        return p.missing(ERROR_PAT, "a pattern");
    }
    let marker = p.start();
    let kind = match p.current() {
        _ if names::at_name(p, NAMES) => named(p),
        _ if at_tuple_constructor(p) => {
            tuple_constructor(p);
            TUPLE_CONSTRUCTOR_PAT
        }
        L_PAREN => {
            let mut kind = ERROR_PAT;
            bracketed(p, |p| {
                kind = if elements(p, R_PAREN, field) == 1 { PAREN_PAT } else { TUPLE_PAT };
            });
            kind
        }
        L_BRACKET => {
            bracketed(p, |p| {
                elements(p, R_BRACKET, pattern);
            });
            LIST_PAT
        }
        TILDE => {
            marked_argument(p);
            LAZY_PAT
        }
        UNDERSCORE => {
            p.bump();
            WILDCARD_PAT
        }
        _ => {
            p.node(LITERAL, Parser::bump);
            LITERAL_PAT
        }
    };
    p.finish(marker, kind);
}

fn named(p: &mut Parser<'_>) -> SyntaxKind {
    let is_variable = names::at_name(p, names::PLAIN);
    let is_cons = p.at(L_PAREN) && !is_variable;
    names::eat_name(p, NAMES);
    if p.at(AT) && is_variable {
        marked_argument(p);
        AS_PAT
    } else if p.at(L_BRACE) && !is_cons {
        record_fields(p, FIELD_PAT, pattern);
        RECORD_PAT
    } else {
        NAME_PAT
    }
}

/// Reads a `~` or an `@`, and the pattern after it.
fn marked_argument(p: &mut Parser<'_>) {
    p.nested(|p| {
        p.bump();
        argument(p);
    });
}

/// A pattern in parentheses.
fn field(p: &mut Parser<'_>) {
    pattern(p);
    reject_signature(p);
    if p.at(ARROW) {
        p.lacks("view patterns", "a pattern can call a function, though: `last (_ ++ [x]) = x`");
    }
}

pub(super) fn reject_signature(p: &mut Parser<'_>) {
    if p.at(DOUBLE_COLON) {
        p.lacks("type signatures in patterns", "annotate a use of the variable instead");
    }
}
