//! Chooses the place of a line that continues an item.
//!
//! Each choice is one that would be made again for its own result, which keeps formatting stable.

use haldi_syntax::SyntaxKind::{self, *};

use super::{Construct, STEP, Target, Walk};
use crate::page::{PieceId, is_block};

const LINES_TO_LOOK_DOWN: usize = 20;

/// A line that continues an item.
pub(super) struct LineStart<'a> {
    pub(super) walk: &'a Walk<'a>,
    pub(super) piece: PieceId,
    pub(super) around: &'a [Construct],
    pub(super) parent: &'a Construct,
}

impl LineStart<'_> {
    pub(super) fn target(&self, child: SyntaxKind, is_separator: bool) -> Target {
        let (page, parent) = (self.walk.page, self.parent);
        let half_step = self.offset_from(parent.item, 1);
        let sibling = if is_separator { parent.separator_line } else { parent.operand_line };
        let sibling = sibling.map(under);
        let chosen = match child {
            WHERE_CLAUSE | WHERE_KW if half_step.is_some() => half_step,
            WHERE_CLAUSE => Some(step_from(parent.item)),
            DERIVING => half_step.or_else(|| self.as_written(false)),
            GUARDED_EXPR => Some(under(parent.first)),
            _ if is_block(child) && page.kind(self.piece) != L_BRACE => Some(self.start_of_block()),
            _ if matches!(parent.kind, OPERATOR_EXPR | APPLY_EXPR | IF_EXPR)
                || matches!(child, R_PAREN | R_BRACKET | R_BRACE) =>
            {
                self.as_written(is_separator).or(sibling).or_else(|| self.in_brackets(child))
            }
            _ => sibling
                .or_else(|| self.as_written(is_separator))
                .or_else(|| self.in_brackets(child)),
        };
        // The rest of a head stands out from the body below it.
        let is_head = matches!(parent.kind, CLASS_DECL | INSTANCE_DECL | PREFIX_LHS);
        let in_head = is_head.then_some(Target::From(parent.first, 2 * STEP as i32));
        chosen
            .or_else(|| self.above_hanging_operator())
            .or_else(|| self.nearly_lined_up())
            .or(in_head)
            .unwrap_or_else(|| self.one_step_in())
    }

    fn start_of_block(&self) -> Target {
        let keyword = self.parent.first;
        if self.parent.kind == WHERE_CLAUSE && self.walk.page.starts_line(keyword) {
            Target::BelowWhere { keyword }
        } else if self.parent.kind == DO_EXPR {
            let line_start = self.starts().find(|&start| self.walk.page.starts_line(start));
            self.stepped().unwrap_or(step_from(line_start.unwrap_or(self.parent.item)))
        } else if self.is_far_in() && self.offset_from(keyword, 0).is_some() {
            step_from(keyword)
        } else {
            self.one_step_in()
        }
    }

    /// Whether the line is indented by more than any usual step.
    fn is_far_in(&self) -> bool {
        let page = self.walk.page;
        page.column(self.piece) > page.column(self.parent.item) + 2 * STEP
    }

    fn nearly_lined_up(&self) -> Option<Target> {
        let column = self.is_far_in().then(|| self.walk.page.column(self.piece))?;
        self.anchor_at(column + 1).or_else(|| self.anchor_at(column - 1)).map(under)
    }

    /// What the author lined the line up with, if anything.
    fn as_written(&self, is_separator: bool) -> Option<Target> {
        self.offset_from(self.parent.item, STEP)
            .or_else(|| self.hanging().filter(|_| is_separator))
            .or_else(|| self.anchor_at(self.walk.page.column(self.piece)).map(under))
            .or_else(|| self.stepped())
    }

    /// An operator or keyword that hangs out to the left, so that what follows it lines up.
    fn hanging(&self) -> Option<Target> {
        let page = self.walk.page;
        let length = if page.kind(self.piece) == BACKQUOTE { 3 } else { 1 };
        let operand = self.piece + length;
        let is_spaced = page.line_of(self.piece).pieces.contains(&operand)
            && self.walk.spaces[self.piece..=operand].iter().sum::<u32>() == 1
            && self.walk.spaces[operand] == 1;
        let anchor = is_spaced.then(|| self.anchor_at(page.column(operand))).flatten()?;
        let width: usize =
            page.pieces[self.piece..operand].iter().map(|it| it.text().chars().count()).sum();
        Some(Target::From(anchor, -i32::try_from(width + 1).ok()?))
    }

    fn in_brackets(&self, child: SyntaxKind) -> Option<Target> {
        let (page, opener) = (self.walk.page, self.parent.first);
        if !matches!(page.kind(opener), L_PAREN | L_BRACKET | L_BRACE) || self.is_row() {
            return None;
        }
        let first_element = page.next_code(opener);
        let is_near =
            page.column(self.piece) + STEP >= page.column(opener) && first_element.is_some();
        match child {
            _ if !is_near && !page.starts_line(opener) => None,
            COMMA | SEMICOLON | BAR | R_PAREN | R_BRACKET | R_BRACE => Some(under(opener)),
            _ => first_element.map(under),
        }
    }

    /// Whether the parent's first token belongs to one of its children.
    fn is_row(&self) -> bool {
        self.walk.page.pieces[self.parent.first].parent_kind() != self.parent.kind
    }

    fn one_step_in(&self) -> Target {
        self.stepped().unwrap_or_else(|| step_from(self.start_left_of(self.piece)))
    }

    fn start_left_of(&self, piece: PieceId) -> PieceId {
        let page = self.walk.page;
        let is_to_the_left = |start: &PieceId| page.column(*start) < page.column(piece);
        self.starts().find(is_to_the_left).unwrap_or(self.parent.item)
    }

    /// A first operand that leaves room for the `->`, `|` or operator that leads a line below.
    fn above_hanging_operator(&self) -> Option<Target> {
        let (page, column) = (self.walk.page, self.walk.page.column(self.piece));
        let below = page.lines[page.pieces[self.piece].line + 1..].iter().take(LINES_TO_LOOK_DOWN);
        let mut starts = below.filter(|line| page.has_code(line)).map(|line| line.pieces.start);
        let operator = starts.find(|&start| page.column(start) <= column)?;
        let leads = matches!(page.kind(operator), ARROW | FAT_ARROW | BAR | OPERATOR | COLON);
        let is_lined_up = |it: PieceId| self.walk.spaces[it] == 1 && page.column(it) == column;
        let hangs = leads && page.next_code(operator).is_some_and(is_lined_up);
        let room = i32::try_from(page.pieces[operator].text().len() + 1).ok()?;
        hangs.then(|| Target::From(self.start_left_of(operator), STEP as i32 + room))
    }

    /// The construct that the author put the line exactly one step in from.
    fn stepped(&self) -> Option<Target> {
        self.starts().find_map(|start| self.offset_from(start, STEP))
    }

    /// Where the constructs around the line start, from the inside out, up to its item.
    fn starts(&self) -> impl Iterator<Item = PieceId> {
        let page = self.walk.page;
        let starts = self.around.iter().rev().flat_map(move |construct| {
            // The `=` of a rule does not start anything that its body is inside of.
            let is_sign = construct.kind == RHS && !page.starts_line(construct.first);
            let separator =
                construct.separator_line.filter(|_| construct.first != self.parent.first);
            separator.into_iter().chain((!is_sign).then_some(construct.first))
        });
        starts.take_while(|&start| start >= self.parent.item).filter(|&start| start < self.piece)
    }

    fn offset_from(&self, start: PieceId, offset: u32) -> Option<Target> {
        let page = self.walk.page;
        let is_there = page.column(start) + offset == page.column(self.piece);
        is_there.then_some(Target::From(start, offset as i32))
    }

    fn anchor_at(&self, column: u32) -> Option<PieceId> {
        let anchors = self.walk.anchors_by_column.get(&column)?;
        anchors.last().copied().filter(|&anchor| anchor >= self.parent.item)
    }
}

fn under(piece: PieceId) -> Target {
    Target::From(piece, 0)
}

pub(super) fn step_from(piece: PieceId) -> Target {
    Target::From(piece, STEP as i32)
}
