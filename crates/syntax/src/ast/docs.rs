//! Documentation comments, in CurryDoc's style (`--- text`) and in Haddock's (`-- | text` before,
//! `-- ^ text` after).

use std::iter::successors;

use crate::{
    Direction,
    SyntaxKind::{self, *},
    SyntaxNode, SyntaxToken,
    lines::{count_line_ends, lines},
};

/// The documentation of a declaration, constructor, field or module header, without the comment
/// marks.
pub fn doc_comment(node: &SyntaxNode) -> Option<String> {
    let before = may_have_comment(node, Direction::Prev).then(|| docs_before(node)).flatten();
    let after = || may_have_comment(node, Direction::Next).then(|| docs_after(node)).flatten();
    let text = before.or_else(after)?.join("\n");
    let text = text.trim_matches('\n');
    (!text.is_empty()).then(|| text.to_owned())
}

/// A quick look at the siblings, which is far cheaper than stepping from token to token.
fn may_have_comment(node: &SyntaxNode, direction: Direction) -> bool {
    let mut around = node.ancestors().flat_map(|it| it.siblings_with_tokens(direction).skip(1));
    let neighbour = around.find(|it| it.kind() != WHITESPACE && !is_separator(it.kind()));
    neighbour.is_some_and(|it| it.kind().is_trivia())
}

fn is_separator(kind: SyntaxKind) -> bool {
    matches!(kind, EQUALS | BAR | COMMA | L_BRACE)
}

fn docs_before(node: &SyntaxNode) -> Option<Vec<String>> {
    let is_header = node.kind() == MODULE_HEADER;
    let is_member = is_member(node);
    let before = successors(node.first_token()?.prev_token(), SyntaxToken::prev_token);
    // The comment on a constructor or field may stand before its separator.
    let before =
        before.take_while(|it| it.kind().is_trivia() || (is_member && is_separator(it.kind())));
    let before = before.take_while(|it| !(it.kind() == LINE_COMMENT && trails_code(it)));

    let mut groups = comment_groups(before).into_iter().map(|(distance, mut group)| {
        group.reverse();
        (distance, group)
    });
    if is_header {
        return groups.find_map(|(_, group)| leading_docs(&group));
    }
    let (distance, group) = groups.next()?;
    // A `---` paragraph that stands apart is a heading, and documents nothing.
    let is_attached = distance < 2 || group.iter().any(|it| after_mark(it, '|').is_some());
    leading_docs(&group).filter(|_| is_attached)
}

fn docs_after(node: &SyntaxNode) -> Option<Vec<String>> {
    let is_member = is_member(node);
    let after = successors(node.last_token()?.next_token(), SyntaxToken::next_token);
    let after = after.take_while(|it| it.kind().is_trivia() || (is_member && it.kind() == COMMA));
    let (_, group) = comment_groups(after).into_iter().next()?;
    marked_docs(&group, '^')
}

/// Whether a comment shares its line with code that it could be about.
fn trails_code(comment: &SyntaxToken) -> bool {
    let mut before = successors(comment.prev_token(), SyntaxToken::prev_token);
    let first = before.find(|it| it.kind() != WHITESPACE || count_line_ends(it.text()) > 0);
    first.is_some_and(|it| {
        !it.kind().is_trivia() && !matches!(it.kind(), EQUALS | BAR | COMMA | L_BRACE | WHERE_KW)
    })
}

fn is_member(node: &SyntaxNode) -> bool {
    matches!(node.kind(), PREFIX_CONSTRUCTOR | INFIX_CONSTRUCTOR | RECORD_CONSTRUCTOR | FIELD_DECL)
}

/// The runs of comments without a blank line, each with the number of line ends that lead to it.
fn comment_groups(tokens: impl Iterator<Item = SyntaxToken>) -> Vec<(usize, Vec<SyntaxToken>)> {
    let mut groups: Vec<(usize, Vec<SyntaxToken>)> = Vec::new();
    let mut line_ends = 0;
    for token in tokens {
        match (token.kind(), groups.last_mut()) {
            (WHITESPACE, _) => line_ends += count_line_ends(token.text()),
            (PRAGMA | CPP_DIRECTIVE, _) => line_ends = 0,
            (LINE_COMMENT | BLOCK_COMMENT, last) => {
                match last {
                    Some((_, group)) if line_ends < 2 => group.push(token),
                    _ => groups.push((line_ends, vec![token])),
                }
                line_ends = 0;
            }
            _ => {}
        }
    }
    groups
}

fn leading_docs(group: &[SyntaxToken]) -> Option<Vec<String>> {
    if let Some(start) = group.iter().position(|it| after_mark(it, '|').is_some()) {
        return marked_docs(&group[start..], '|');
    }
    let texts = group.iter().filter_map(|it| it.text().strip_prefix("---"));
    let texts = texts.filter(|text| !text.starts_with('-'));
    let docs: Vec<_> =
        texts.map(|it| it.strip_prefix(' ').unwrap_or(it).trim_end().into()).collect();
    (!docs.is_empty()).then_some(docs)
}

/// The text of a comment that opens with `mark`, and of the line comments that continue it.
fn marked_docs(group: &[SyntaxToken], mark: char) -> Option<Vec<String>> {
    let (first, rest) = group.split_first()?;
    let mut texts = lines(after_mark(first, mark)?).map(|line| line.text);
    let opening = texts.next().unwrap_or_default().trim().to_owned();
    let rest = rest.iter().take_while(|it| after_mark(it, '|').is_none());
    let rest = rest.map_while(|it| it.text().strip_prefix("--"));
    let rest = rest.filter(|text| !text.starts_with("--")).map(|it| it.trim_start_matches('-'));
    let later: Vec<&str> = texts.chain(rest).map(str::trim_end).collect();

    let indentation = |text: &&str| text.len() - text.trim_start_matches(' ').len();
    let common = later.iter().filter(|it| !it.is_empty()).map(indentation).min().unwrap_or(0);
    let later = later.iter().map(|text| text.get(common..).unwrap_or_default().to_owned());
    Some(std::iter::once(opening).chain(later).collect())
}

fn after_mark(comment: &SyntaxToken, mark: char) -> Option<&str> {
    let body = match comment.text().strip_prefix("{-") {
        Some(body) => body.strip_suffix("-}")?,
        None => comment.text().strip_prefix("--")?,
    };
    body.strip_prefix(' ').unwrap_or(body).strip_prefix(mark)
}
