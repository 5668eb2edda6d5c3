//! Ties the start of each line of code to a piece above it.
//!
//! The items of a block line up. Any other line stays under the part of its item that the author
//! put it under, or else goes one step in from the construct that it continues.

mod continuation;

use haldi_syntax::{
    NodeOrToken,
    SyntaxKind::{self, *},
    SyntaxNode, WalkEvent,
};
use rustc_hash::FxHashMap;

use self::continuation::{LineStart, step_from};
use crate::page::{Page, PieceId, is_block, is_infix, is_piece};

pub(crate) const STEP: u32 = 2;

#[derive(Clone, Copy)]
pub(crate) enum Target {
    /// So many columns to the right of a piece.
    From(PieceId, i32),
    /// Twice as far from the item as its `where` is.
    BelowWhere { keyword: PieceId },
}

#[derive(Clone, Copy)]
pub(crate) enum Indent {
    Margin,
    Item { first: PieceId },
    Continuation(Continuation),
}

#[derive(Clone, Copy)]
pub(crate) struct Continuation {
    pub(crate) target: Target,
    /// The first piece of the item that the line continues.
    pub(crate) item: PieceId,
    /// Whether the line must be to the right of the item. Braces lift that.
    pub(crate) obeys_layout: bool,
    /// The first piece of a block that ends above the line, and so must be to its right.
    pub(crate) closed_block: Option<PieceId>,
}

/// The indentation of each line that starts with code.
pub(crate) fn indents(page: &Page<'_>, root: &SyntaxNode, spaces: &[u32]) -> Vec<Option<Indent>> {
    let mut walk = Walk {
        page,
        spaces,
        open: Vec::new(),
        anchors: Vec::new(),
        anchors_by_column: FxHashMap::default(),
        closed_block: None,
        follows_semicolon: false,
    };
    let mut indents = vec![None; page.lines.len()];
    let mut next = 0;
    for event in root.preorder_with_tokens() {
        match event {
            WalkEvent::Enter(NodeOrToken::Node(node)) => walk.enter(node.kind(), next),
            WalkEvent::Leave(NodeOrToken::Node(_)) => walk.leave(),
            WalkEvent::Enter(NodeOrToken::Token(token)) if is_piece(token.kind()) => {
                if !page.is_code(next) {
                    walk.comment(next);
                } else if let Some(indent) = walk.token(next) {
                    indents[page.pieces[next].line] = Some(indent);
                }
                next += 1;
            }
            _ => {}
        }
    }
    indents
}

struct Walk<'a> {
    page: &'a Page<'a>,
    spaces: &'a [u32],
    /// The nodes around the next token, from the root inwards.
    open: Vec<Construct>,
    /// The first pieces of the children of the open nodes: what a line can be lined up with.
    anchors: Vec<PieceId>,
    anchors_by_column: FxHashMap<u32, Vec<PieceId>>,
    closed_block: Option<PieceId>,
    follows_semicolon: bool,
}

#[derive(Clone, Copy)]
struct Construct {
    kind: SyntaxKind,
    first: PieceId,
    /// The first piece of the innermost item of a layout block.
    item: PieceId,
    obeys_layout: bool,
    /// Its latest operand, and its latest keyword or operator, that started a line.
    operand_line: Option<PieceId>,
    separator_line: Option<PieceId>,
}

impl Construct {
    fn is_layout_block(&self) -> bool {
        self.obeys_layout && (is_block(self.kind) || self.kind == SOURCE_FILE)
    }
}

impl Walk<'_> {
    fn enter(&mut self, kind: SyntaxKind, first: PieceId) {
        let (mut item, mut obeys_layout) = (first, true);
        if let Some(parent) = self.open.last_mut() {
            if parent.is_layout_block() {
                parent.item = first;
            }
            (item, obeys_layout) = (parent.item, parent.obeys_layout && kind != MODULE_HEADER);
        }
        if is_block(kind) {
            obeys_layout = self.page.kind(first) != L_BRACE;
        }
        let (operand_line, separator_line) = (None, None);
        self.open.push(Construct { kind, first, item, obeys_layout, operand_line, separator_line });
    }

    fn leave(&mut self) {
        let Some(construct) = self.open.pop() else { return };
        if construct.is_layout_block() {
            self.closed_block = Some(construct.first);
        }
        while let Some(anchor) = self.anchors.pop_if(|it| *it > construct.first) {
            self.anchors_by_column.entry(self.page.column(anchor)).or_default().pop();
        }
    }

    /// Takes note of a token, and gives its indentation if it starts a line.
    fn token(&mut self, piece: PieceId) -> Option<Indent> {
        let kind = self.page.kind(piece);
        let depth = self.open.iter().rposition(|it| it.first < piece).unwrap_or(0);
        let child = self.open.get(depth + 1).map_or(kind, |it| it.kind);
        let is_separator = depth + 1 == self.open.len() || is_infix(self.open[depth].kind, child);

        let starts_line = self.page.starts_line(piece);
        let indent = starts_line.then(|| self.indent(piece, depth, child, is_separator));
        match &mut self.open[depth] {
            parent if parent.is_layout_block() && self.follows_semicolon => {}
            parent if starts_line && is_separator => parent.separator_line = Some(piece),
            parent if starts_line => parent.operand_line = Some(piece),
            _ => {}
        }
        if let Some(parent) = self.open.last_mut().filter(|_| kind == L_BRACE) {
            parent.obeys_layout = false;
        }
        // A sign, a bracket or a `do` at the end of a line is nothing to line up with.
        let is_word = kind.is_identifier() || kind.is_literal() || matches!(kind, LET_KW | THEN_KW);
        if starts_line || is_word || self.page.next_code(piece).is_some() {
            self.add_anchor(piece);
        }
        (self.closed_block, self.follows_semicolon) = (None, kind == SEMICOLON);
        indent
    }

    /// Code can go on below a comment that stands where the code would have.
    fn comment(&mut self, piece: PieceId) {
        if !self.page.starts_line(piece) && self.page.is_code(piece - 1) {
            self.add_anchor(piece);
        }
    }

    fn add_anchor(&mut self, piece: PieceId) {
        self.anchors.push(piece);
        self.anchors_by_column.entry(self.page.column(piece)).or_default().push(piece);
    }

    /// `piece` starts a `child` of the open node at `depth`.
    fn indent(
        &self,
        piece: PieceId,
        depth: usize,
        child: SyntaxKind,
        is_separator: bool,
    ) -> Indent {
        let parent = &self.open[depth];
        if parent.is_layout_block() && (child == SEMICOLON || self.follows_semicolon) {
            // In the column of the block, layout would add a second `;`.
            let item = parent.operand_line.unwrap_or(parent.first);
            let (target, closed_block) = (step_from(item), self.closed_block);
            return Indent::Continuation(Continuation {
                target,
                item,
                obeys_layout: true,
                closed_block,
            });
        } else if parent.is_layout_block() {
            return if depth == 0 { Indent::Margin } else { Indent::Item { first: parent.first } };
        }
        let line = LineStart { walk: self, piece, around: &self.open[..=depth], parent };
        Indent::Continuation(Continuation {
            target: line.target(child, is_separator),
            item: parent.item,
            obeys_layout: parent.obeys_layout,
            closed_block: self.closed_block,
        })
    }
}
