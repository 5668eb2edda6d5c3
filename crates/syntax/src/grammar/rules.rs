//! Rules and pattern bindings: their left-hand sides, guards and bodies.

use super::{
    at_tuple_constructor, bracketed,
    declarations::{Place, check_place, where_clause},
    expressions, names,
    patterns::{self, ARGUMENT_START, OPERAND_PARTS},
};
use crate::{
    ErrorCode, SyntaxError,
    SyntaxKind::{self, *},
    parser::{Parser, TokenSet},
};

pub(super) fn rule_or_binding(p: &mut Parser<'_>, place: Place) {
    let marker = p.start();
    let is_constant = names::name_length(p, names::PLAIN) == Some(p.after_all(0, OPERAND_PARTS));
    let kind = match lhs_kind(p) {
        Some(PREFIX_LHS) if is_constant && place == Place::Local => None,
        kind => kind,
    };
    let signs = TokenSet::new(&[EQUALS, BAR]);
    p.awaiting(signs, |p| match kind {
        Some(kind) => lhs(p, kind),
        None => patterns::pattern(p),
    });
    if kind.is_none() && p.at_any(signs) {
        check_place(p, PATTERN_BINDING, place);
    }
    rhs(p, EQUALS);
    p.finish(marker, if kind.is_some() { RULE } else { PATTERN_BINDING });
}

/// The kind of left-hand side that comes next, or `None` for a pattern.
fn lhs_kind(p: &Parser<'_>) -> Option<SyntaxKind> {
    let after_operand = |n: usize| p.after_all(n + usize::from(p.nth(n) == MINUS), OPERAND_PARTS);
    let first_end = after_operand(0);
    let mut n = first_end;
    while let Some(length) = names::operator_length(p, n, names::ANY) {
        if names::operator_length(p, n, names::PLAIN).is_some() {
            return Some(INFIX_LHS);
        }
        n = after_operand(n + length);
    }
    if n > first_end {
        None
    } else if let Some(length) = names::name_length(p, names::PLAIN) {
        (!matches!(p.nth(length), AT | L_BRACE)).then_some(PREFIX_LHS)
    } else {
        let is_constructor = names::at_name(p, names::ANY) || at_tuple_constructor(p);
        let has_arguments = p.is_closed() && ARGUMENT_START.contains(p.nth(p.after(0)));
        (p.at(L_PAREN) && has_arguments && !is_constructor).then_some(NESTED_LHS)
    }
}

fn lhs(p: &mut Parser<'_>, kind: SyntaxKind) {
    p.node(kind, |p| match kind {
        PREFIX_LHS => {
            names::eat_name(p, names::PLAIN);
            patterns::arguments(p);
        }
        INFIX_LHS => {
            patterns::row(p, |p| p.at_any(names::OPERATOR_START) && !at_defined_operator(p));
            if at_defined_operator(p) {
                names::operator(p);
            } else {
                p.expected("an operator");
            }
            patterns::pattern(p);
        }
        _ => {
            bracketed(p, inner_lhs);
            patterns::arguments(p);
        }
    });
}

fn at_defined_operator(p: &Parser<'_>) -> bool {
    names::operator_length(p, 0, names::PLAIN).is_some()
}

fn inner_lhs(p: &mut Parser<'_>) {
    let is_bare_name = names::name_length(p, names::PLAIN).is_some_and(|it| p.nth(it) == R_PAREN);
    match lhs_kind(p).filter(|_| !is_bare_name && p.at_any(patterns::PATTERN_START)) {
        Some(kind) => lhs(p, kind),
        None => p.expected("a function with its arguments"),
    }
}

/// What follows the patterns. `sign` is `=` in a rule, and `->` in a case alternative.
pub(super) fn rhs(p: &mut Parser<'_>, sign: SyntaxKind) {
    let starts = TokenSet::new(&[EQUALS, ARROW, BAR]);
    p.continue_item_at(sign);
    p.continue_item_at(BAR);
    if !p.at_any(starts) {
        patterns::reject_signature(p);
        p.expected(if sign == EQUALS { "`=` or a guard" } else { "`->` or a guard" });
        p.awaiting(starts, Parser::skip);
    }
    if !p.at_any(starts) {
        return;
    }
    p.node(RHS, |p| {
        p.awaiting(TokenSet::new(&[WHERE_KW]), |p| {
            if !p.at(BAR) {
                return body(p, sign);
            }
            while p.at(BAR) {
                p.node(GUARDED_EXPR, |p| p.awaiting(TokenSet::new(&[BAR]), |p| guarded(p, sign)));
                p.continue_item_at(BAR);
            }
        });
        skip_to_where(p);
        where_clause(p, Place::Local);
    });
}

/// Keeps the local declarations of a rule whose body is broken.
fn skip_to_where(p: &mut Parser<'_>) {
    if p.has_error() {
        p.awaiting(TokenSet::new(&[WHERE_KW, SEMICOLON]), Parser::skip);
    }
}

fn guarded(p: &mut Parser<'_>, sign: SyntaxKind) {
    p.bump();
    p.awaiting(TokenSet::new(&[sign]), expressions::row);
    match p.current() {
        LEFT_ARROW | AT => p.lacks("pattern guards", "use `case`, or unify with `=:=`"),
        COMMA => {
            let error = p.lack("commas in guards", "join the conditions with `&&`");
            p.report(error.with_fix("Replace with `&&`", p.range(), " &&"));
        }
        _ => {}
    }
    body(p, sign);
}

fn body(p: &mut Parser<'_>, sign: SyntaxKind) {
    let (wrong, message, right) = match sign {
        EQUALS => (ARROW, "a rule has `=` before its result, not `->`", "="),
        _ => (EQUALS, "a case alternative has `->` before its result, not `=`", "->"),
    };
    if p.at(wrong) {
        let error = SyntaxError::new(ErrorCode::Syntax, p.range(), message);
        p.report(error.with_fix(format!("Replace with `{right}`"), p.range(), right));
        p.bump();
    } else {
        p.expect(sign);
    }
    expressions::expression(p);
}
