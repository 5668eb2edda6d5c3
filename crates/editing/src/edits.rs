//! Applying edits, and keeping layout valid under them.
//!
//! A block that opens in the middle of a line moves when the text before it changes length. Its
//! other lines must then move with it.

use std::collections::BTreeMap;

use haldi_semantics::{Db, Edit, SourceFile};
use haldi_syntax::{
    AstNode, NodeOrToken, SyntaxKind::*, SyntaxNode, SyntaxToken, TextRange, TextSize, WalkEvent,
    ast, layout_column,
};

use crate::{
    lines::{LINE_ENDS, line_start},
    locate::{is_code, root},
};

/// The edits are in order, and do not overlap.
pub fn apply_edits(text: &str, edits: &[Edit]) -> String {
    apply_within(text, TextRange::up_to(TextSize::of(text)), edits)
}

fn apply_within<'a>(
    text: &str,
    range: TextRange,
    edits: impl IntoIterator<Item = &'a Edit>,
) -> String {
    let (mut result, mut copied) = (String::new(), range.start());
    for edit in edits {
        result += &text[TextRange::new(copied, edit.range.start())];
        result += &edit.text;
        copied = edit.range.end();
    }
    result + &text[TextRange::new(copied, range.end().max(copied))]
}

/// Adds to edits that each stay on one line those that indent the blocks which they move.
pub fn keep_layout(db: &dyn Db, file: SourceFile, edits: Vec<Edit>) -> Vec<Edit> {
    let mut indenter = Indenter {
        text: file.text(db),
        literate: file.is_literate(db),
        edits: edits.into_iter().map(|edit| (edit.range.start(), edit)).collect(),
        open: Vec::new(),
        opening: None,
        closed: None,
        at_line_start: true,
    };
    for event in root(db, file).preorder_with_tokens() {
        match event {
            WalkEvent::Enter(NodeOrToken::Node(node)) => indenter.enter(&node),
            WalkEvent::Leave(NodeOrToken::Node(node)) => indenter.leave(&node),
            WalkEvent::Enter(NodeOrToken::Token(token)) => indenter.token(&token),
            WalkEvent::Leave(NodeOrToken::Token(_)) => {}
        }
    }
    indenter.edits.into_values().collect()
}

struct Indenter<'a> {
    text: &'a str,
    literate: bool,
    edits: BTreeMap<TextSize, Edit>,
    open: Vec<Block>,
    /// A block whose first token comes next.
    opening: Option<SyntaxNode>,
    /// The outermost block that has ended since the last token.
    closed: Option<Block>,
    at_line_start: bool,
}

struct Block {
    node: SyntaxNode,
    old_column: u32,
    new_column: u32,
}

impl Indenter<'_> {
    fn enter(&mut self, node: &SyntaxNode) {
        let is_item = ast::Decl::can_cast(node.kind()) || node.kind() == IMPORT;
        if matches!(node.kind(), DECL_BLOCK | STMT_BLOCK | ALTERNATIVE_BLOCK) {
            self.opening = Some(node.clone());
        } else if is_item && self.open.is_empty() {
            self.opening = node.parent();
        }
    }

    fn leave(&mut self, node: &SyntaxNode) {
        self.opening.take_if(|block| block == node);
        if let Some(block) = self.open.pop_if(|block| block.node == *node) {
            self.closed = Some(block);
        }
    }

    fn token(&mut self, token: &SyntaxToken) {
        if matches!(token.kind(), WHITESPACE | BIRD_TRACK) || token.text().is_empty() {
            self.at_line_start |= token.text().contains(LINE_ENDS);
            return;
        }
        let start = token.text_range().start();
        if std::mem::take(&mut self.at_line_start) && (is_code(token) || token.kind().is_comment())
        {
            self.indent(start, is_code(token));
        }
        if is_code(token) {
            self.closed = None;
            if let Some(node) = self.opening.take().filter(|_| token.kind() != L_BRACE) {
                let (old_column, new_column) = (self.old_column(start), self.new_column(start));
                self.open.push(Block { node, old_column, new_column });
            }
        }
    }

    /// Moves the line that begins at `start` as far as the block around it has moved.
    fn indent(&mut self, start: TextSize, is_code: bool) {
        let old = self.old_column(start);
        let inside = self.open.last().filter(|block| block.old_column <= old);
        let mut new = inside.map_or(old, |block| old - block.old_column + block.new_column);
        // A line that ended a block by standing to its left must still do so.
        if let Some(closed) = self.closed.as_ref().filter(|it| is_code && old < it.old_column) {
            new = new.min(closed.new_column.saturating_sub(1));
        }
        if new != old {
            let margin = line_start(self.text, start) + TextSize::new(self.literate.into());
            let range = TextRange::new(margin.min(start), start);
            self.edits
                .entry(range.start())
                .or_insert(Edit::replace(range, " ".repeat(new as usize)));
        }
    }

    fn old_column(&self, offset: TextSize) -> u32 {
        layout_column(self.text, offset, self.literate)
    }

    fn new_column(&self, offset: TextSize) -> u32 {
        let before = TextRange::new(line_start(self.text, offset), offset);
        let edits = self.edits.range(before.start()..before.end()).map(|(_, edit)| edit);
        let line = apply_within(self.text, before, edits);
        layout_column(&line, TextSize::of(&line), self.literate)
    }
}
