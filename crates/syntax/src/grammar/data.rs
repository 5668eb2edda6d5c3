//! Declarations of types.

use super::{ATOM_START, bracketed, elements, names, types};
use crate::{
    ErrorCode, SyntaxError,
    SyntaxKind::*,
    parser::{Parser, TokenSet},
};

pub(super) fn data(p: &mut Parser<'_>) {
    head(p);
    if p.at(WHERE_KW) {
        p.lacks("GADT syntax", "list the constructors after `=`");
    }
    let mut separator = EQUALS;
    p.awaiting(TokenSet::new(&[BAR, DERIVING_KW]), |p| {
        while p.eat(separator) {
            constructor(p, false);
            separator = BAR;
            if !p.at_empty_block() && !p.at(SEMICOLON) {
                p.expected("");
                p.skip();
            }
            p.continue_item_at(BAR);
        }
    });
    deriving(p);
}

pub(super) fn newtype(p: &mut Parser<'_>) {
    head(p);
    if p.expect(EQUALS) {
        let start = p.range();
        if constructor(p, true) != 1 || p.at(BAR) {
            let message = "a newtype has one constructor with exactly one field";
            let error = SyntaxError::new(ErrorCode::Syntax, p.range_from(start), message);
            p.report(error.with_note("`data` allows any number of both"));
        }
    }
    deriving(p);
}

pub(super) fn external_data(p: &mut Parser<'_>) {
    p.bump();
    head(p);
}

pub(super) fn type_alias(p: &mut Parser<'_>) {
    if p.nth_text(1) == "family" && p.nth(p.after_all(1, ATOM_START)) != EQUALS {
        p.report(p.type_families());
    }
    head(p);
    p.expect(EQUALS);
    types::ty(p);
}

fn head(p: &mut Parser<'_>) {
    p.bump();
    if types::at_context(p) {
        p.lacks("contexts on data types", "put the constraint on the functions that need it");
        p.node(ERROR, types::context);
    }
    if names::name(p, names::PLAIN_WORD, "the name of the type") {
        parameters(p, TokenSet::new(&[IDENT, UNDERSCORE]));
    }
}

pub(super) fn parameters(p: &mut Parser<'_>, allowed: TokenSet) {
    while names::eat_name(p, allowed) {}
    if p.at(DOUBLE_COLON) || (p.at(L_PAREN) && p.nth(2) == DOUBLE_COLON) {
        p.lacks("kind signatures", "kinds are inferred");
    }
}

/// Reads a constructor, and counts its fields.
fn constructor(p: &mut Parser<'_>, is_newtype: bool) -> usize {
    let name_length = names::name_length(p, names::PLAIN);
    let after_types = p.after_all(0, ATOM_START);
    types::reject_forall(p, after_types);
    let is_infix = names::operator_length(p, after_types, names::PLAIN).is_some();
    if is_infix && p.at_any(ATOM_START) && name_length != Some(3) {
        p.node(INFIX_CONSTRUCTOR, infix_constructor);
        return 2;
    }
    let Some(name_length) = name_length else {
        p.expected("a constructor");
        return 0;
    };

    let (marker, start) = (p.start(), p.range());
    names::eat_name(p, names::PLAIN);
    let is_record = p.at(L_BRACE);
    let fields = if is_record { record(p) } else { types::atoms(p) };
    p.finish(marker, if is_record { RECORD_CONSTRUCTOR } else { PREFIX_CONSTRUCTOR });
    if name_length == 3 && !is_newtype && (is_record || fields != 2) {
        let message = "an operator as a constructor takes exactly two fields, without labels";
        p.report(SyntaxError::new(ErrorCode::Syntax, p.range_from(start), message));
    }
    fields
}

fn infix_constructor(p: &mut Parser<'_>) {
    if p.at(L_PAREN) {
        types::atom(p);
    } else {
        types::application(p);
    }
    if names::operator_length(p, 0, names::PLAIN).is_some() {
        names::operator(p);
    } else {
        p.expected("the operator of the constructor");
    }
    types::application(p);
}

/// Reads the fields of a record constructor, and counts their labels.
fn record(p: &mut Parser<'_>) -> usize {
    let mut labels = 0;
    let field = |p: &mut Parser<'_>| {
        if !names::at_name(p, names::PLAIN) {
            return p.expected("the name of a field");
        }
        p.node(FIELD_DECL, |p| {
            labels += names::name_list(p);
            p.expect(DOUBLE_COLON);
            types::ty(p);
        });
    };
    bracketed(p, |p| {
        elements(p, R_BRACE, field);
    });
    labels
}

fn deriving(p: &mut Parser<'_>) {
    if p.nth_text(1) != "instance" {
        p.continue_item_at(DERIVING_KW);
    }
    if !p.at(DERIVING_KW) {
        return;
    }
    let class = |p: &mut Parser<'_>| {
        names::name(p, names::QUALIFIED_WORD, "the name of a class");
    };
    p.node(DERIVING, |p| {
        p.bump();
        if p.at(NEWTYPE_KW)
            || ((p.at_word("stock") || p.at_word("anyclass")) && p.nth(1) == L_PAREN)
        {
            p.lacks("deriving strategies", "write `deriving (Eq, Show)`");
        }
        if p.at(L_PAREN) {
            bracketed(p, |p| {
                elements(p, R_PAREN, class);
            });
        } else {
            class(p);
        }
    });
}
