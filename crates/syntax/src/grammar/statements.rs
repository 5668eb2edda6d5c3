//! `do` blocks, the qualifiers of comprehensions, and `let`, which is a statement if it has no `in`.

use text_size::TextRange;

use super::{
    declarations::{Place, declaration_block},
    expressions::{EXPRESSION_START, expression},
    names::OPERATOR_START,
    patterns::{self, OPERAND_PARTS, PATTERN_START},
};
use crate::{
    ErrorCode, SyntaxError,
    SyntaxKind::{self, *},
    parser::{Parser, TokenSet},
};

const PATTERN_PARTS: TokenSet = OPERAND_PARTS.union(OPERATOR_START);

pub(super) fn do_expression(p: &mut Parser<'_>) {
    p.bump();
    if p.at_empty_block() {
        return p.expected("a statement");
    }
    let mut last = (ERROR, p.range());
    p.block(STMT_BLOCK, "a statement", |p| {
        let start = p.range();
        reject_definition(p);
        statement(p).inspect(|&kind| last = (kind, p.range_from(start))).is_some()
    });
    if last.0 != EXPR_STMT {
        let message = "a `do` block must end with an expression";
        let mut error = SyntaxError::new(ErrorCode::Syntax, last.1, message);
        if p.at_line_start() && !p.at_end_of_text() {
            error.message = format!("{message}, and this line is not part of it");
            error.range = p.range();
            error = error.with_cause(last.1, "the block's last statement");
        }
        p.report(error.with_note("indent what follows, or add a result such as `return ()`"));
    }
}

fn reject_definition(p: &mut Parser<'_>) {
    let is_definition = p.at(IDENT) && p.nth(p.after_all(0, OPERAND_PARTS)) == EQUALS;
    if is_definition && !p.awaits(EQUALS) {
        let message = "a definition in a `do` block needs `let`";
        let error = SyntaxError::new(ErrorCode::Syntax, p.range(), message)
            .with_note("`let x = e` names a value, and `x <- e` the result of an action");
        p.report(error.with_fix("Insert `let`", TextRange::empty(p.range().start()), "let "));
    }
}

pub(super) fn qualifier(p: &mut Parser<'_>) {
    if statement(p).is_none() {
        p.expected("a generator or a condition");
    }
}

/// Reads a statement, if one starts at the next token, and gives its kind.
fn statement(p: &mut Parser<'_>) -> Option<SyntaxKind> {
    let is_bind = p.at_any(PATTERN_START) && p.nth(p.after_all(0, PATTERN_PARTS)) == LEFT_ARROW;
    if !is_bind && !p.at_any(EXPRESSION_START) {
        return None;
    }
    let marker = p.start();
    let mut kind = EXPR_STMT;
    if is_bind {
        p.awaiting(TokenSet::new(&[LEFT_ARROW]), patterns::pattern);
        p.expect(LEFT_ARROW);
        expression(p);
        kind = BIND_STMT;
    } else if p.at(LET_KW) {
        kind = LET_STMT;
        p.nested(|p| {
            let_declarations(p);
            if !p.awaits(IN_KW) {
                p.continue_item_at(IN_KW);
            }
            if p.eat(IN_KW) {
                expression(p);
                p.finish(marker, LET_EXPR);
                kind = EXPR_STMT;
            }
        });
    } else {
        expression(p);
    }
    p.finish(marker, kind);
    Some(kind)
}

pub(super) fn let_expression(p: &mut Parser<'_>) {
    let_declarations(p);
    p.expect(IN_KW);
    expression(p);
}

fn let_declarations(p: &mut Parser<'_>) {
    p.bump();
    p.awaiting(TokenSet::new(&[IN_KW]), |p| declaration_block(p, Place::Local));
}
