//! The space between two neighbours on a line: one or none.

use haldi_syntax::{SyntaxElement, SyntaxKind::*, SyntaxNode};

use crate::page::{Page, Piece, PieceId};

/// The space that each piece needs before it, unless it starts a line.
pub(crate) fn spaces(page: &Page<'_>) -> Vec<u32> {
    let needs_space = |piece: PieceId| !page.starts_line(piece) && needs_space(page, piece);
    (0..page.pieces.len()).map(|piece| needs_space(piece).into()).collect()
}

fn needs_space(page: &Page<'_>, piece: PieceId) -> bool {
    let (left, right) = (&page.pieces[piece - 1], &page.pieces[piece]);
    let (left_parent, right_parent) = (left.parent_kind(), right.parent_kind());
    match (left.token.kind(), right.token.kind()) {
        (_, COMMA | SEMICOLON) => false,
        _ if !page.is_code(piece - 1) || !page.is_code(piece) => true,
        _ if left_parent == NAME && left.token.parent() == right.token.parent() => false,
        (L_PAREN | COMMA, R_PAREN) | (L_BRACKET, R_BRACKET) | (L_BRACE, R_BRACE) => false,
        (L_PAREN | L_BRACKET, _) => left.token.parent().is_some_and(|it| is_padded(page, &it)),
        (_, R_PAREN | R_BRACKET) => right.token.parent().is_some_and(|it| is_padded(page, &it)),
        (_, L_PAREN) if right_parent == MEMBERS => false,
        (_, AT) => false,
        (AT | BACKSLASH | TILDE, next) => next == TILDE,
        (MINUS, next) if left_parent != NAME => next == MINUS || next == BACKSLASH,
        (COLON, _) if is_in_pattern(left) => !is_tight(page, piece - 1),
        (_, COLON) if is_in_pattern(right) => !is_tight(page, piece),
        _ => true,
    }
}

/// Whether the brackets of `node` have space inside. They do if commas lead its lines. In some other
/// places it is the author's choice.
fn is_padded(page: &Page<'_>, node: &SyntaxNode) -> bool {
    let opener = node.children_with_tokens().find(|it| matches!(it.kind(), L_PAREN | L_BRACKET));
    let Some(opener) = opener else { return false };
    let has_lines = page.line_at(opener.text_range().end().into())
        != page.line_at(node.text_range().end().into());
    let has_space = opener.next_sibling_or_token().is_some_and(|it| it.kind().is_trivia());
    let is_choice = has_lines || matches!(node.kind(), COMPREHENSION | EXPORT_LIST | IMPORT_LIST);
    let leads_line = |comma: SyntaxElement| {
        let offset = comma.text_range().start();
        let line = &page.lines[page.line_at(offset.into())];
        page.pieces[line.pieces.start].token.text_range().start() == offset
    };
    let mut commas = node.children_with_tokens().filter(|it| it.kind() == COMMA);
    (has_space && is_choice) || (has_lines && commas.any(leads_line))
}

fn is_in_pattern(operator: &Piece) -> bool {
    operator.token.parent_ancestors().nth(1).is_some_and(|it| it.kind() == OPERATOR_PAT)
}

/// Whether the author wrote an operator without space on either side, as in `(x:xs)`.
fn is_tight(page: &Page<'_>, operator: PieceId) -> bool {
    [operator, operator + 1]
        .into_iter()
        .all(|it| !page.starts_line(it) && page.pieces[it].space == 0)
}
