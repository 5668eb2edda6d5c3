//! Expressions. Operators stay in a row, since their fixities are not known yet.

use text_size::TextRange;

use super::{
    ATOM_START, IDENTIFIERS, LITERALS, at_tuple_constructor, bracketed, more_elements, names,
    patterns, record_fields, rules, statements, tuple_constructor, types,
};
use crate::{
    SyntaxKind::{self, *},
    parser::{Marker, Parser, TokenSet},
};

const ARGUMENT_START: TokenSet = ATOM_START.union(LITERALS);
/// The expressions that reach as far to the right as they can.
const OPEN_ENDED: TokenSet = TokenSet::new(&[BACKSLASH, LET_KW, DO_KW, IF_KW, CASE_KW, FCASE_KW]);
pub(super) const EXPRESSION_START: TokenSet =
    ARGUMENT_START.union(OPEN_ENDED).union(TokenSet::new(&[MINUS]));

pub(super) fn expression(p: &mut Parser<'_>) {
    if let Some(marker) = start(p) {
        row_from(p, marker, false);
        annotation(p, marker);
    }
}

/// An expression without a type annotation, as in a guard or a field.
pub(super) fn row(p: &mut Parser<'_>) {
    if let Some(marker) = start(p) {
        row_from(p, marker, false);
    }
}

fn start(p: &mut Parser<'_>) -> Option<Marker> {
    if p.at_any(EXPRESSION_START) {
        return Some(p.start());
    }
    p.missing(ERROR_EXPR, "an expression");
    None
}

/// `opens_parens` says that the row could be the operand of a left section.
fn row_from(p: &mut Parser<'_>, marker: Marker, opens_parens: bool) {
    let mut is_row = p.eat(MINUS);
    if opens_parens {
        p.eat(MINUS);
    }
    operand(p);
    while p.at_any(names::OPERATOR_START) && !(opens_parens && at_end_of_section(p)) {
        names::operator(p);
        p.eat(MINUS);
        operand(p);
        is_row = true;
    }
    if is_row {
        p.finish(marker, OPERATOR_EXPR);
    }
}

fn at_end_of_section(p: &Parser<'_>) -> bool {
    names::operator_length(p, 0, names::ANY).is_some_and(|length| p.nth(length) == R_PAREN)
}

fn annotation(p: &mut Parser<'_>, marker: Marker) {
    if p.eat(DOUBLE_COLON) {
        types::qualified_type(p);
        p.finish(marker, TYPED_EXPR);
    }
}

fn operand(p: &mut Parser<'_>) {
    let (kind, rule): (_, fn(&mut Parser<'_>)) = match p.current() {
        BACKSLASH => (LAMBDA_EXPR, lambda),
        LET_KW => (LET_EXPR, statements::let_expression),
        DO_KW => (DO_EXPR, statements::do_expression),
        IF_KW => (IF_EXPR, conditional),
        CASE_KW | FCASE_KW => (CASE_EXPR, case),
        _ if p.at_any(ARGUMENT_START) => return application(p),
        _ => return p.missing(ERROR_EXPR, "an expression"),
    };
    p.node(kind, |p| p.nested(rule));
}

fn application(p: &mut Parser<'_>) {
    let marker = p.start();
    argument(p);
    let has_arguments = p.at_any(ARGUMENT_START) || p.at_any(OPEN_ENDED);
    while p.at_any(ARGUMENT_START) {
        argument(p);
    }
    if p.at_any(OPEN_ENDED) {
        block_argument(p);
    }
    if has_arguments {
        p.finish(marker, APPLY_EXPR);
    }
}

fn block_argument(p: &mut Parser<'_>) {
    if p.at_line_start() {
        p.expected("");
    } else {
        let error = p.lack("block arguments", "put the argument in parentheses, or `$` before it");
        p.report(error.with_fix("Insert `$`", TextRange::empty(p.range().start()), "$ "));
    }
    operand(p);
}

fn argument(p: &mut Parser<'_>) {
    let marker = p.start();
    let kind = atom(p);
    p.finish(marker, kind);
    let mut updates = 1;
    while p.at(L_BRACE) && p.can_nest(updates) {
        if p.nth(1) == R_BRACE {
            p.lacks("empty record updates", "an update needs at least one field");
        }
        record_fields(p, FIELD_EXPR, row);
        p.finish(marker, RECORD_UPDATE);
        updates += 1;
    }
}

fn atom(p: &mut Parser<'_>) -> SyntaxKind {
    let can_be_record = p.at_any(IDENTIFIERS);
    if names::eat_name(p, names::ANY) {
        if can_be_record && p.at(L_BRACE) {
            record_fields(p, FIELD_EXPR, row);
            return RECORD_EXPR;
        }
        return NAME_EXPR;
    }
    let mut kind = ERROR_EXPR;
    match p.current() {
        UNDERSCORE => {
            p.bump();
            kind = WILDCARD_EXPR;
        }
        L_PAREN if at_tuple_constructor(p) => {
            tuple_constructor(p);
            kind = TUPLE_CONSTRUCTOR_EXPR;
        }
        L_PAREN => bracketed(p, |p| kind = in_parentheses(p)),
        L_BRACKET => bracketed(p, |p| kind = in_brackets(p)),
        _ => {
            p.node(LITERAL, Parser::bump);
            kind = LITERAL_EXPR;
        }
    }
    kind
}

fn in_parentheses(p: &mut Parser<'_>) -> SyntaxKind {
    if p.at(R_PAREN) {
        return TUPLE_EXPR;
    } else if p.at_any(names::OPERATOR_START) && !p.at(MINUS) {
        names::operator(p);
        row(p);
        return RIGHT_SECTION;
    } else if p.at_any(EXPRESSION_START) {
        let marker = p.start();
        row_from(p, marker, true);
        if p.at_any(names::OPERATOR_START) {
            names::operator(p);
            return LEFT_SECTION;
        }
        annotation(p, marker);
    } else {
        tuple_field(p);
    }
    if more_elements(p, R_PAREN, tuple_field) == 0 { PAREN_EXPR } else { TUPLE_EXPR }
}

fn tuple_field(p: &mut Parser<'_>) {
    if p.at(COMMA) || p.at(R_PAREN) {
        p.lacks("tuple sections", "use a lambda: `\\y -> (x, y)`");
    }
    expression(p);
}

fn in_brackets(p: &mut Parser<'_>) -> SyntaxKind {
    if p.at(R_BRACKET) {
        return LIST_EXPR;
    }
    p.awaiting(TokenSet::new(&[BAR, DOT_DOT]), expression);
    if p.eat(BAR) {
        statements::qualifier(p);
        more_elements(p, R_BRACKET, statements::qualifier);
        return COMPREHENSION;
    }
    if p.eat(COMMA) {
        p.awaiting(TokenSet::new(&[DOT_DOT]), expression);
    }
    if !p.eat(DOT_DOT) {
        more_elements(p, R_BRACKET, expression);
        return LIST_EXPR;
    }
    if !p.at(R_BRACKET) {
        expression(p);
    }
    RANGE_EXPR
}

fn lambda(p: &mut Parser<'_>) {
    p.bump();
    p.awaiting(TokenSet::new(&[ARROW]), |p| {
        patterns::argument(p);
        patterns::arguments(p);
    });
    patterns::reject_signature(p);
    p.expect(ARROW);
    expression(p);
}

fn conditional(p: &mut Parser<'_>) {
    p.bump();
    for keyword in [THEN_KW, ELSE_KW] {
        p.awaiting(TokenSet::new(&[keyword, ELSE_KW]), expression);
        if p.at(SEMICOLON) && p.nth(1) == keyword {
            let error = p.lack("`;` before `then` or `else`", "an `if` is a single statement");
            p.report(error.with_fix("Remove it", p.range(), ""));
            p.bump();
        }
        p.expect(keyword);
    }
    expression(p);
}

fn case(p: &mut Parser<'_>) {
    p.bump();
    p.awaiting(TokenSet::new(&[OF_KW]), expression);
    if !p.expect(OF_KW) {
        return;
    } else if p.at_empty_block() {
        return p.expected("an alternative");
    } else if p.at(L_BRACE) && p.nth(1) == R_BRACE {
        p.lacks("empty `case`", "give at least one alternative, or use `failed`");
    }
    p.block(ALTERNATIVE_BLOCK, "an alternative", |p| {
        let found = p.at_any(patterns::PATTERN_START);
        if found {
            p.node(ALTERNATIVE, |p| {
                p.awaiting(TokenSet::new(&[ARROW, BAR]), patterns::pattern);
                rules::rhs(p, ARROW);
            });
        }
        found
    });
}
