//! A file as lines of pieces. A piece is a token or a comment, and is known by its index.

use std::ops::Range;

use haldi_syntax::{
    SyntaxKind::{self, *},
    SyntaxNode, SyntaxToken, advance_column,
};

pub(crate) type PieceId = usize;

pub(crate) struct Page<'a> {
    pub(crate) text: &'a str,
    pub(crate) pieces: Vec<Piece>,
    pub(crate) lines: Vec<Line<'a>>,
    pub(crate) is_literate: bool,
    /// Top-level declarations stay in their column, since some of the text cannot move with them.
    pub(crate) keeps_margin: bool,
}

pub(crate) struct Piece {
    pub(crate) token: SyntaxToken,
    pub(crate) line: usize,
    /// Where the author put it.
    pub(crate) column: u32,
    /// How much space the author left before it.
    pub(crate) space: u32,
}

/// A comment or a string that runs over line ends counts as part of the line it starts on.
#[derive(Default)]
pub(crate) struct Line<'a> {
    /// Its bytes, without the line end.
    pub(crate) range: Range<usize>,
    /// A byte-order mark or a bird track.
    pub(crate) prefix: &'a str,
    pub(crate) pieces: Range<PieceId>,
    /// Empty for the last line.
    pub(crate) end: &'a str,
    /// It is copied as it stands.
    pub(crate) is_verbatim: bool,
}

pub(crate) fn is_piece(kind: SyntaxKind) -> bool {
    !kind.is_trivia() || kind.is_comment() || kind == PRAGMA
}

pub(crate) fn is_block(kind: SyntaxKind) -> bool {
    matches!(kind, DECL_BLOCK | STMT_BLOCK | ALTERNATIVE_BLOCK)
}

/// Whether a `child` of a `parent` is a name used as an operator.
pub(crate) fn is_infix(parent: SyntaxKind, child: SyntaxKind) -> bool {
    child == NAME && matches!(parent, OPERATOR_EXPR | OPERATOR_PAT | INFIX_LHS | INFIX_CONSTRUCTOR)
}

impl<'a> Page<'a> {
    pub(crate) fn new(text: &'a str, root: &SyntaxNode, is_literate: bool) -> Self {
        let (pieces, lines) = (Vec::new(), Vec::new());
        let mut page = Page { text, pieces, lines, is_literate, keeps_margin: is_literate };
        let mut line = Line::default();
        let (mut column, mut end_of_previous) = (0, 0);
        for token in root.descendants_with_tokens().filter_map(|it| it.into_token()) {
            let range = Range::<usize>::from(token.text_range());
            match token.kind() {
                BYTE_ORDER_MARK | BIRD_TRACK => line.prefix = &text[line.range.start..range.end],
                WHITESPACE => {
                    page.end_lines(&mut line, range);
                    column = advance_column(column, token.text());
                }
                kind if is_piece(kind) => {
                    let space = column.saturating_sub(end_of_previous);
                    end_of_previous = advance_column(column, token.text());
                    page.pieces.push(Piece { token, line: page.lines.len(), column, space });
                    column = end_of_previous;
                    line.pieces.end += 1;
                }
                _ => line.is_verbatim = true,
            }
        }
        line.range.end = text.len();
        page.lines.push(line);
        page
    }

    /// Ends `line`, and each line after it, at the line ends in `whitespace`.
    fn end_lines(&mut self, line: &mut Line<'a>, mut whitespace: Range<usize>) {
        while let Some(offset) = self.text[whitespace.clone()].find(['\n', '\r']) {
            let end = whitespace.start + offset;
            let next = end + if self.text[end..].starts_with("\r\n") { 2 } else { 1 };
            (line.range.end, line.end) = (end, &self.text[end..next]);
            let pieces = line.pieces.end..line.pieces.end;
            let next_line = Line { range: next..next, pieces, ..Line::default() };
            self.lines.push(std::mem::replace(line, next_line));
            whitespace.start = next;
        }
    }

    pub(crate) fn kind(&self, piece: PieceId) -> SyntaxKind {
        self.pieces[piece].token.kind()
    }

    pub(crate) fn is_code(&self, piece: PieceId) -> bool {
        !self.kind(piece).is_trivia()
    }

    pub(crate) fn column(&self, piece: PieceId) -> u32 {
        self.pieces[piece].column
    }

    pub(crate) fn line_of(&self, piece: PieceId) -> &Line<'a> {
        &self.lines[self.pieces[piece].line]
    }

    pub(crate) fn starts_line(&self, piece: PieceId) -> bool {
        self.line_of(piece).pieces.start == piece
    }

    /// The next token on the line of `piece`.
    pub(crate) fn next_code(&self, piece: PieceId) -> Option<PieceId> {
        (piece + 1..self.line_of(piece).pieces.end).find(|&it| self.is_code(it))
    }

    pub(crate) fn has_code(&self, line: &Line<'_>) -> bool {
        line.pieces.clone().any(|piece| self.is_code(piece))
    }

    /// The index of the line that holds the byte at `offset`.
    pub(crate) fn line_at(&self, offset: usize) -> usize {
        self.lines.partition_point(|line| line.range.start <= offset) - 1
    }
}

impl Piece {
    pub(crate) fn text(&self) -> &str {
        self.token.text().trim_end()
    }

    pub(crate) fn parent_kind(&self) -> SyntaxKind {
        self.token.parent().map_or(SOURCE_FILE, |parent| parent.kind())
    }
}

impl Line<'_> {
    pub(crate) fn is_blank(&self) -> bool {
        let is_after_the_end = self.range.is_empty() && self.end.is_empty();
        is_after_the_end || (self.pieces.is_empty() && !self.is_verbatim)
    }
}
