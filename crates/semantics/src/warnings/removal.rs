//! Fixes that take declarations out of a block and leave its layout valid.

use haldi_syntax::{AstNode, SyntaxKind, SyntaxNode, SyntaxToken, ast};
use text_size::TextRange;

use crate::{Edit, Fix};

/// Removes items of one block, which are given in order, and makes some further edits.
pub(super) fn remove_items(
    title: &str,
    items: Vec<SyntaxNode>,
    mut edits: Vec<Edit>,
) -> Option<Fix> {
    let mut items = items.into_iter().peekable();
    while let Some(first) = items.next() {
        let mut last = first.clone();
        while let Some(next) = items.next_if(|it| last.next_sibling().as_ref() == Some(it)) {
            last = next;
        }
        edits.push(Edit::delete(run_range(&first, &last)?));
    }
    edits.sort_by_key(|edit| edit.range.start());
    (!edits.is_empty()).then(|| Fix { title: title.to_owned(), edits })
}

/// Removes an element of a list, with its comma. `None` if it is the only one.
pub(super) fn remove_from_list(element: &SyntaxNode) -> Option<Edit> {
    let own = element.text_range();
    let range = |node: SyntaxNode| (node.kind() == element.kind()).then(|| node.text_range());
    let next = element.next_sibling().and_then(range).map(TextRange::start);
    let previous = || element.prev_sibling().and_then(range).map(TextRange::end);
    next.or_else(previous).map(|neighbour| Edit::delete(own.cover_offset(neighbour)))
}

/// Neighbouring items, with what separates them from those that stay.
fn run_range(first: &SyntaxNode, last: &SyntaxNode) -> Option<TextRange> {
    let range = first.text_range().cover(last.text_range());
    if last.next_sibling().is_some() {
        // What follows moves up into their place, and so keeps its column.
        let mut after =
            std::iter::successors(last.last_token()?.next_token(), SyntaxToken::next_token);
        Some(range.cover_offset(after.find(|it| !is_separator(it))?.text_range().start()))
    } else if first.prev_sibling().is_some() {
        with_space_before(first, range)
    } else {
        without_block(&first.parent()?.parent()?)
    }
}

/// What to remove when the block of `owner` would be left empty.
fn without_block(owner: &SyntaxNode) -> Option<TextRange> {
    match owner.kind() {
        SyntaxKind::WHERE_CLAUSE => with_space_before(owner, owner.text_range()),
        SyntaxKind::LET_STMT if owner.parent()?.kind() == SyntaxKind::STMT_BLOCK => {
            run_range(owner, owner)
        }
        SyntaxKind::LET_EXPR => {
            let body = ast::LetExpr::cast(owner.clone())?.body()?;
            let is_one_line = !body.syntax().text().contains_char('\n');
            is_one_line.then(|| {
                TextRange::new(owner.text_range().start(), body.syntax().text_range().start())
            })
        }
        _ => None,
    }
}

fn with_space_before(node: &SyntaxNode, range: TextRange) -> Option<TextRange> {
    let mut before =
        std::iter::successors(node.first_token()?.prev_token(), SyntaxToken::prev_token);
    let kept = before.find(|it| !is_separator(it))?;
    // A line comment must keep its line end, or it would swallow what follows the removed text.
    let is_followed = node.parent()?.last_token()?.text_range().end() > range.end();
    let keeps_break = kept.kind() == SyntaxKind::LINE_COMMENT && is_followed;
    (!keeps_break).then(|| range.cover_offset(kept.text_range().end()))
}

fn is_separator(token: &SyntaxToken) -> bool {
    matches!(token.kind(), SyntaxKind::WHITESPACE | SyntaxKind::SEMICOLON | SyntaxKind::BIRD_TRACK)
}
