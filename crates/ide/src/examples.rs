//! Goals in comments. The answers go on the comment lines below:
//!
//! ```curry
//! -- >>> 0 ? 1
//! -- 0
//! -- 1
//! ```

use haldi_semantics::{Db, SourceFile};
use haldi_syntax::{SyntaxKind::*, SyntaxToken, TextRange};

use crate::{
    FilePosition,
    lines::{count_line_breaks, starts_line},
    locate::{root, token_at, tokens},
};

pub(crate) struct Example {
    pub(crate) goal: String,
    pub(crate) comment: TextRange,
    /// From the end of the comment to the end of the last line of answers.
    pub(crate) answers: TextRange,
    /// `--` or `---`
    pub(crate) marker: String,
}

pub(crate) fn examples(db: &dyn Db, file: SourceFile) -> Vec<Example> {
    if !file.text(db).contains(">>>") {
        return Vec::new();
    }
    tokens(&root(db, file)).filter_map(|token| example(&token)).collect()
}

pub(crate) fn example_at(db: &dyn Db, position: FilePosition) -> Option<Example> {
    example(&token_at(&root(db, position.file), position.offset)?)
}

/// Whether the cursor is on a comment that [`crate::evaluate`] can evaluate.
pub fn is_example(db: &dyn Db, position: FilePosition) -> bool {
    example_at(db, position).is_some()
}

fn example(comment: &SyntaxToken) -> Option<Example> {
    let (marker, text) = split_comment(comment)?;
    let goal = text.strip_prefix(">>>")?.trim();
    if goal.is_empty() || !starts_line(comment) {
        return None;
    }
    let below = std::iter::successors(next_line(comment), next_line);
    let answers = below.take_while(|it| {
        split_comment(it).is_some_and(|(other, text)| {
            other == marker
                && !text.is_empty()
                && !text.starts_with(['|', '@'])
                && !text.starts_with(">>>")
        })
    });
    let range = comment.text_range();
    let end = answers.last().map_or(range.end(), |it| it.text_range().end());
    let answers = TextRange::new(range.end(), end);
    Some(Example { goal: goal.into(), comment: range, answers, marker: marker.into() })
}

/// The dashes of a line comment, and its text.
fn split_comment(token: &SyntaxToken) -> Option<(&str, &str)> {
    let text = token.text().trim_start_matches('-');
    let marker = token.text().strip_suffix(text)?;
    (token.kind() == LINE_COMMENT).then(|| (marker, text.trim()))
}

/// The first token of the line below.
fn next_line(comment: &SyntaxToken) -> Option<SyntaxToken> {
    let mut line_breaks = 0;
    let mut after = std::iter::successors(comment.next_token(), SyntaxToken::next_token);
    let next = after.find(|it| {
        line_breaks += if it.kind() == WHITESPACE { count_line_breaks(it.text()) } else { 0 };
        !matches!(it.kind(), WHITESPACE | BIRD_TRACK)
    });
    next.filter(|_| line_breaks == 1)
}
