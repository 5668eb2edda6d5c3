//! The formatter. It sets indentation and spacing, and keeps what the author decided: where lines
//! break, and what is lined up with what.
//!
//! `page` cuts the tree into lines of pieces. `indent` ties the start of each line to a piece
//! above it, `spacing` gives the space between neighbours, and `align` finds the pieces that form
//! a column. `columns` then places every piece as far left as these allow.
//!
//! **Invariant:** only white space changes, and the tree stays the same. Every result is parsed
//! again to make sure.
//!
//! **Invariant:** formatting a result gives that result.

mod align;
mod columns;
mod indent;
mod page;
mod render;
mod spacing;
mod verbatim;

use haldi_syntax::{
    NodeOrToken, ParseOptions, SyntaxError, SyntaxKind, SyntaxNode, WalkEvent, parse_module,
};

use crate::page::Page;

/// Moving a line can line it up with something by accident, which the next round takes as meant.
const MAX_ROUNDS: usize = 8;

#[derive(Debug, thiserror::Error)]
pub enum FormatError {
    #[error("it has syntax errors")]
    Syntax(Vec<SyntaxError>),
    #[error("no layout was found that is sure to keep its meaning, which is a bug in Haldi")]
    NoSafeLayout,
}

/// Formats the text of a module.
pub fn format(text: &str, options: &ParseOptions) -> Result<String, FormatError> {
    let original = parse_module(text, options);
    if !original.errors().is_empty() {
        return Err(FormatError::Syntax(original.errors().to_vec()));
    }
    let (mut versions, mut root) = (vec![text.to_owned()], original.syntax_node());
    for round in 0..MAX_ROUNDS {
        let formatted = lay_out(&versions[round], &root, options.literate);
        if let Some(earlier) = versions.iter().position(|it| *it == formatted) {
            // Should versions ever alternate, each of them leads to the same choice.
            return Ok(versions.drain(earlier..).fold(formatted, Ord::min));
        }
        let parse = parse_module(&formatted, options);
        if !parse.errors().is_empty() || !differ_only_in_spacing(&root, &parse.syntax_node()) {
            break;
        }
        versions.push(formatted);
        root = parse.syntax_node();
    }
    Err(FormatError::NoSafeLayout)
}

fn lay_out(text: &str, root: &SyntaxNode, is_literate: bool) -> String {
    let mut page = Page::new(text, root, is_literate);
    verbatim::mark_lines(&mut page, root);
    let spaces = spacing::spaces(&page);
    let indents = indent::indents(&page, root, &spaces);
    let groups = align::groups(&page, &spaces);
    let columns = columns::solve(&page, &indents, &spaces, groups);
    render::render(&page, &columns)
}

/// Whether two trees have the same nodes, tokens, comments and prose.
fn differ_only_in_spacing(left: &SyntaxNode, right: &SyntaxNode) -> bool {
    let events = |root: &SyntaxNode| {
        root.preorder_with_tokens().filter(|event| {
            let (WalkEvent::Enter(element) | WalkEvent::Leave(element)) = event;
            element.kind() != SyntaxKind::WHITESPACE
        })
    };
    let mut right = events(right);
    let is_same = events(left).all(|left| match (left, right.next()) {
        (
            WalkEvent::Enter(NodeOrToken::Token(left)),
            Some(WalkEvent::Enter(NodeOrToken::Token(right))),
        ) => left.kind() == right.kind() && left.text().trim_end() == right.text().trim_end(),
        (WalkEvent::Enter(left), Some(WalkEvent::Enter(right))) => left.kind() == right.kind(),
        (left, right) => matches!((left, right), (WalkEvent::Leave(_), Some(WalkEvent::Leave(_)))),
    });
    is_same && right.next().is_none()
}
