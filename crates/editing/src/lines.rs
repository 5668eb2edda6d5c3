//! Lines and columns, for edits that must respect layout.

use haldi_semantics::{Db, SourceFile};
use haldi_syntax::{SyntaxKind::*, SyntaxNode, SyntaxToken, TextSize, layout_column};

pub const LINE_ENDS: [char; 2] = ['\n', '\r'];

pub fn line_start(text: &str, offset: TextSize) -> TextSize {
    let before = &text[..offset.into()];
    TextSize::of(before.trim_end_matches(|c| !LINE_ENDS.contains(&c)))
}

/// Where the line ends, before its line break.
pub fn line_end(text: &str, offset: TextSize) -> TextSize {
    offset + TextSize::of(text[offset.into()..].split(LINE_ENDS).next().unwrap_or_default())
}

pub fn count_line_breaks(text: &str) -> usize {
    text.matches(LINE_ENDS).count() - text.matches("\r\n").count()
}

pub fn column(db: &dyn Db, file: SourceFile, offset: TextSize) -> u32 {
    layout_column(file.text(db), offset, file.is_literate(db))
}

/// A line break and what leads up to `column` on a line of code.
pub fn new_line(db: &dyn Db, file: SourceFile, column: u32) -> String {
    let bird_track = if file.is_literate(db) { ">" } else { "" };
    format!("\n{bird_track}{}", " ".repeat(column as usize))
}

/// The code of a node on one line, without comments.
pub fn one_line(node: &SyntaxNode) -> String {
    let mut line = String::new();
    for (kind, text) in haldi_syntax::parts(&node.green()) {
        if !kind.is_trivia() {
            line.push_str(text.unwrap_or_default());
        } else if !line.ends_with(' ') {
            line.push(' ');
        }
    }
    line.trim().to_owned()
}

pub fn starts_line(token: &SyntaxToken) -> bool {
    let before = std::iter::successors(token.prev_token(), SyntaxToken::prev_token);
    let mut on_line =
        before.take_while(|it| it.kind() != WHITESPACE || !it.text().contains(LINE_ENDS));
    on_line.all(|it| matches!(it.kind(), WHITESPACE | BIRD_TRACK | BYTE_ORDER_MARK))
}
