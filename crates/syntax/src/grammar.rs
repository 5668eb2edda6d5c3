//! Curry's grammar as curry-frontend 3.1 accepts it, by recursive descent.
//!
//! A rule that starts a node is called only at a token that it will read. Every cycle of rules
//! passes through [`Parser::nested`], and every loop reads a token or ends.

mod data;
mod declarations;
mod expressions;
mod modules;
mod names;
mod patterns;
mod rules;
mod statements;
mod types;

pub(crate) use modules::source_file;

use crate::{
    SyntaxKind::{self, *},
    parser::{Parser, TokenSet},
};

const LITERALS: TokenSet = TokenSet::new(&[INT, FLOAT, CHAR, STRING]);
const IDENTIFIERS: TokenSet = TokenSet::new(&[IDENT, QUALIFIED_IDENT]);
/// How a type, a pattern and an expression can all start.
const ATOM_START: TokenSet = IDENTIFIERS.union(TokenSet::new(&[UNDERSCORE, L_PAREN, L_BRACKET]));

pub(crate) fn goal(p: &mut Parser<'_>) {
    p.awaiting(TokenSet::new(&[WHERE_KW]), expressions::expression);
    declarations::where_clause(p, declarations::Place::Local);
    end_of_text(p);
}

pub(crate) fn type_root(p: &mut Parser<'_>) {
    types::qualified_type(p);
    end_of_text(p);
}

fn end_of_text(p: &mut Parser<'_>) {
    p.resume_at_top_level();
    if !p.at_end_of_text() {
        p.expected("");
        p.skip();
    }
}

/// Reads an opening bracket, its `contents` and the bracket that closes it.
fn bracketed(p: &mut Parser<'_>, contents: impl FnOnce(&mut Parser<'_>)) {
    let read = |p: &mut Parser<'_>, closer: SyntaxKind| {
        let opener = p.range();
        p.bump();
        p.awaiting(TokenSet::new(&[closer, COMMA]), contents);
        p.close(opener, closer);
    };
    p.nested(|p| match p.current() {
        L_PAREN => read(p, R_PAREN),
        L_BRACKET => read(p, R_BRACKET),
        _ => p.in_braces(|p| read(p, R_BRACE)),
    });
}

/// Reads the elements inside brackets up to `closer`, and counts them.
fn elements(
    p: &mut Parser<'_>,
    closer: SyntaxKind,
    mut element: impl FnMut(&mut Parser<'_>),
) -> usize {
    if p.at(closer) {
        return 0;
    }
    element(p);
    1 + more_elements(p, closer, element)
}

/// Reads the elements after the first, each with its comma, and counts them.
fn more_elements(
    p: &mut Parser<'_>,
    closer: SyntaxKind,
    mut element: impl FnMut(&mut Parser<'_>),
) -> usize {
    let mut count = 0;
    loop {
        p.continue_item_at(COMMA);
        if !p.at(COMMA) && !p.at(closer) && !p.at_item_end() {
            p.expected(&format!("`,` or `{}`", closer.text().unwrap_or_default()));
            p.skip();
        }
        if !p.eat(COMMA) {
            return count;
        }
        element(p);
        count += 1;
    }
}

/// Whether `(,)`, `(,,)` or the like comes next.
fn at_tuple_constructor(p: &Parser<'_>) -> bool {
    let commas = TokenSet::new(&[COMMA]);
    p.at(L_PAREN) && p.nth(1) == COMMA && p.nth(p.after_all(1, commas)) == R_PAREN
}

fn tuple_constructor(p: &mut Parser<'_>) {
    p.bump();
    while p.eat(COMMA) {}
    p.bump();
}

/// Reads `{ name = value, ... }`, with each field as a node of `kind`.
fn record_fields(p: &mut Parser<'_>, kind: SyntaxKind, value: fn(&mut Parser<'_>)) {
    let field = |p: &mut Parser<'_>| {
        if p.at(DOT_DOT) {
            return p.lacks("record wildcards", "name the fields: `C { x = x }`");
        } else if !names::at_name(p, names::QUALIFIED) {
            return p.expected("the name of a field");
        }
        p.node(kind, |p| {
            let (range, name) = (p.range(), p.nth_text(0).to_owned());
            let is_pun = p.at(IDENT) && matches!(p.nth(1), COMMA | R_BRACE);
            if is_pun {
                let field = format!("{name} = {name}");
                let error = p.lack("field puns", &format!("write `{field}`"));
                p.report(error.with_fix("Name the value", range, field));
            }
            names::name(p, names::QUALIFIED, "the name of a field");
            p.expect(EQUALS);
            value(p);
        });
    };
    bracketed(p, |p| {
        elements(p, R_BRACE, field);
    });
}
