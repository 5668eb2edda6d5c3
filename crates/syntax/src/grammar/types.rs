//! Types and contexts.

use super::{ATOM_START, at_tuple_constructor, bracketed, elements, names, tuple_constructor};
use crate::{SyntaxKind::*, parser::Parser};

pub(super) fn qualified_type(p: &mut Parser<'_>) {
    if !p.at_any(ATOM_START) {
        return p.expected("a type");
    }
    p.node(QUALIFIED_TYPE, |p| {
        context(p);
        ty(p);
    });
}

pub(super) fn at_context(p: &Parser<'_>) -> bool {
    p.at_any(ATOM_START) && p.nth(p.after_all(0, ATOM_START)) == FAT_ARROW
}

/// Reads a context with its `=>`, if there is one.
pub(super) fn context(p: &mut Parser<'_>) {
    if !at_context(p) {
        return;
    }
    p.node(CONTEXT, |p| {
        if p.at(L_PAREN) {
            bracketed(p, |p| {
                elements(p, R_PAREN, constraint);
            });
        } else {
            constraint(p);
        }
        p.expect(FAT_ARROW);
    });
}

fn constraint(p: &mut Parser<'_>) {
    if !p.at_any(names::QUALIFIED_WORD) {
        return p.expected("the name of a class");
    }
    p.node(CONSTRAINT, |p| {
        names::eat_name(p, names::QUALIFIED_WORD);
        atoms(p);
    });
}

pub(super) fn ty(p: &mut Parser<'_>) {
    if !p.at_any(ATOM_START) {
        return p.missing(ERROR_TYPE, "a type");
    }
    let marker = p.start();
    application(p);
    if p.at(ARROW) {
        while p.eat(ARROW) {
            application(p);
        }
        p.finish(marker, FUNCTION_TYPE);
    }
    if p.at(FAT_ARROW) {
        let instead = "a type has one context, at its start: `(Eq a, Show a) => ...`";
        p.lacks("nested contexts", instead);
    }
}

pub(super) fn application(p: &mut Parser<'_>) {
    if !p.at_any(ATOM_START) {
        return p.missing(ERROR_TYPE, "a type");
    }
    if p.at_word("forall") {
        reject_forall(p, p.after_all(0, ATOM_START));
    }
    let marker = p.start();
    if atoms(p) > 1 {
        p.finish(marker, APPLY_TYPE);
    }
}

/// `forall` is an ordinary name in Curry. It is taken for Haskell's only if a dot comes `n` ahead.
pub(super) fn reject_forall(p: &mut Parser<'_>, n: usize) {
    if p.at_word("forall") && p.nth(n) == OPERATOR && p.nth_text(n) == "." {
        p.lacks("`forall`", "the variables of a signature are quantified without it");
    }
}

/// Reads all the types that can be arguments, and counts them.
pub(super) fn atoms(p: &mut Parser<'_>) -> usize {
    let mut count = 0;
    while p.at_any(ATOM_START) {
        atom(p);
        count += 1;
    }
    count
}

pub(super) fn atom(p: &mut Parser<'_>) {
    let marker = p.start();
    let mut kind = NAME_TYPE;
    match (p.current(), p.nth(1)) {
        (UNDERSCORE, _) => {
            p.bump();
            kind = WILDCARD_TYPE;
        }
        (L_BRACKET, R_BRACKET) => {
            bracketed(p, |_| {});
            kind = LIST_CONSTRUCTOR_TYPE;
        }
        (L_BRACKET, _) => {
            bracketed(p, ty);
            kind = LIST_TYPE;
        }
        (L_PAREN, ARROW) => {
            bracketed(p, |p| p.bump());
            kind = ARROW_CONSTRUCTOR_TYPE;
        }
        (L_PAREN, _) if at_tuple_constructor(p) => {
            tuple_constructor(p);
            kind = TUPLE_CONSTRUCTOR_TYPE;
        }
        (L_PAREN, _) => {
            kind = ERROR_TYPE;
            bracketed(p, |p| {
                kind = if elements(p, R_PAREN, ty) == 1 { PAREN_TYPE } else { TUPLE_TYPE };
            });
        }
        _ => {
            names::eat_name(p, names::QUALIFIED_WORD);
        }
    }
    p.finish(marker, kind);
}
