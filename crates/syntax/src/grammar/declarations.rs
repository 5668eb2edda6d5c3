//! Declarations. Every kind is read in every place, and reported where it does not belong.

use super::{
    bracketed, data, elements, names,
    patterns::{ARGUMENT_START, PATTERN_START},
    rules, types,
};
use crate::{
    ErrorCode, SyntaxError,
    SyntaxKind::{self, *},
    parser::{Parser, TokenSet},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    TopLevel,
    Class,
    Instance,
    Local,
}

/// Reads a declaration, if one starts at the next token.
pub(super) fn declaration(p: &mut Parser<'_>, place: Place) -> bool {
    let (kind, rule): (_, fn(&mut Parser<'_>)) = match p.current() {
        DATA_KW => (DATA_DECL, data::data),
        EXTERNAL_KW if p.nth(1) == DATA_KW => (EXTERNAL_DATA_DECL, data::external_data),
        NEWTYPE_KW => (NEWTYPE_DECL, data::newtype),
        TYPE_KW => (TYPE_ALIAS_DECL, data::type_alias),
        CLASS_KW => (CLASS_DECL, class),
        INSTANCE_KW => (INSTANCE_DECL, instance),
        DEFAULT_KW if p.nth(1) == L_PAREN => (DEFAULT_DECL, default),
        INFIX_KW | INFIXL_KW | INFIXR_KW => (FIXITY_DECL, fixity),
        _ if !p.at_any(PATTERN_START) => return false,
        _ => match after_names(p) {
            Some(EXTERNAL_KW) => (EXTERNAL_DECL, marked_names),
            Some(FREE_KW) => (FREE_DECL, marked_names),
            Some(_) => (SIGNATURE, signature),
            None => {
                rules::rule_or_binding(p, place);
                return true;
            }
        },
    };
    check_place(p, kind, place);
    p.node(kind, rule);
    true
}

/// The token after the names, if the declaration starts like a signature.
fn after_names(p: &Parser<'_>) -> Option<SyntaxKind> {
    let length = names::name_length(p, names::PLAIN)?;
    match p.nth(length) {
        COMMA => Some(p.nth(p.after_all(0, TokenSet::new(&[IDENT, L_PAREN, COMMA])))),
        // In `f free x = ...`, the reserved word is meant as a variable.
        EXTERNAL_KW | FREE_KW if ARGUMENT_START.contains(p.nth(length + 1)) => None,
        kind @ (DOUBLE_COLON | EXTERNAL_KW | FREE_KW) => Some(kind),
        _ => None,
    }
}

pub(super) fn check_place(p: &mut Parser<'_>, kind: SyntaxKind, place: Place) {
    let message = match (kind, place) {
        (PATTERN_BINDING | FREE_DECL | EXTERNAL_DECL | FIXITY_DECL, Place::Local) => return,
        (SIGNATURE, Place::Instance) => {
            return p.lacks("signatures in instances", "the class gives the method its type");
        }
        (SIGNATURE, _) => return,
        (PATTERN_BINDING, Place::TopLevel) => {
            let instead = "define each name by itself, or bind the pattern in a `where`";
            return p.lacks("pattern bindings at top level", instead);
        }
        (FIXITY_DECL, Place::Class) => {
            return p.lacks("fixity declarations in classes", "move it to the top level");
        }
        (TYPE_ALIAS_DECL | DATA_DECL, Place::Class | Place::Instance) => {
            return p.report(p.type_families());
        }
        (PATTERN_BINDING, _) => "a method cannot be defined by a pattern binding",
        (FREE_DECL, _) => "free variables can only be declared in a `where` or a `let`",
        (_, Place::TopLevel) => return,
        (EXTERNAL_DECL, _) => "a method cannot be `external`, but it can call a function that is",
        _ => "this declaration is only allowed at top level",
    };
    p.report(SyntaxError::new(ErrorCode::Syntax, p.range(), message));
}

pub(super) fn where_clause(p: &mut Parser<'_>, place: Place) {
    if p.at(WHERE_KW) {
        p.node(WHERE_CLAUSE, |p| {
            p.nested(|p| {
                p.bump();
                declaration_block(p, place);
            });
        });
    }
}

pub(super) fn declaration_block(p: &mut Parser<'_>, place: Place) {
    if !p.at_empty_block() && !p.at(SEMICOLON) {
        p.block(DECL_BLOCK, "a declaration", |p| declaration(p, place));
    }
}

fn signature(p: &mut Parser<'_>) {
    names::name_list(p);
    if p.expect(DOUBLE_COLON) {
        types::qualified_type(p);
    }
}

/// `x, y free` or `f, g external`
fn marked_names(p: &mut Parser<'_>) {
    names::name_list(p);
    if !p.eat(FREE_KW) && !p.eat(EXTERNAL_KW) {
        p.expected("`,`");
    }
}

fn fixity(p: &mut Parser<'_>) {
    p.bump();
    if p.at(INT) {
        p.node(LITERAL, Parser::bump);
    }
    loop {
        if names::operator_length(p, 0, names::PLAIN).is_none() {
            return p.expected("an operator, or a name in backquotes");
        }
        names::operator(p);
        if !p.eat(COMMA) {
            return;
        }
    }
}

fn default(p: &mut Parser<'_>) {
    p.bump();
    bracketed(p, |p| {
        elements(p, R_PAREN, types::ty);
    });
}

fn class(p: &mut Parser<'_>) {
    head_and_methods(p, Place::Class, |p| {
        if names::name(p, names::PLAIN_WORD, "the name of the class") {
            data::parameters(p, names::PLAIN_WORD);
        }
        let mut separator = BAR;
        while p.eat(separator) {
            functional_dependency(p);
            separator = COMMA;
        }
    });
}

fn functional_dependency(p: &mut Parser<'_>) {
    if !p.at(IDENT) && !p.at(ARROW) {
        return p.expected("a dependency such as `a -> b`");
    }
    p.node(FUN_DEP, |p| {
        while names::eat_name(p, names::PLAIN_WORD) {}
        p.expect(ARROW);
        while names::eat_name(p, names::PLAIN_WORD) {}
    });
}

fn instance(p: &mut Parser<'_>) {
    head_and_methods(p, Place::Instance, |p| {
        if names::name(p, names::QUALIFIED_WORD, "the name of a class") {
            types::atoms(p);
        }
    });
}

fn head_and_methods(p: &mut Parser<'_>, place: Place, head: fn(&mut Parser<'_>)) {
    p.bump();
    p.awaiting(TokenSet::new(&[WHERE_KW]), |p| {
        types::context(p);
        head(p);
        if !p.at_empty_block() && !p.at(SEMICOLON) {
            p.expected("`where`");
            p.skip();
        }
    });
    where_clause(p, place);
}
