//! Finds the columns that the author made in the middle of lines, such as the `=` of several rules.

use haldi_syntax::{
    SyntaxKind::{self, *},
    SyntaxNode,
};
use rustc_hash::FxHashMap;

use crate::page::{Page, PieceId, is_block, is_infix};

/// Pieces of different classes share a column only by accident.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Class {
    /// What ends the left side of a declaration, statement or alternative.
    Sign,
    Comment,
    /// A keyword, an operator or punctuation in a node of some kind.
    Separator(SyntaxKind),
    /// The start of a child of a node of some kind.
    Operand(SyntaxKind),
}

/// The sets of pieces that are to stay in one column.
pub(crate) fn groups(page: &Page<'_>, spaces: &[u32]) -> Vec<Vec<PieceId>> {
    let mut groups: Vec<Vec<PieceId>> = Vec::new();
    // The group that a piece could join, and the line of code that it was last seen on.
    let mut open: FxHashMap<(u32, Class), (usize, usize)> = FxHashMap::default();
    let mut code_line = 0;
    for line in &page.lines {
        if line.is_blank() || line.is_verbatim {
            open = FxHashMap::default();
        }
        if line.is_verbatim || !page.has_code(line) {
            continue;
        }
        code_line += 1;
        for piece in line.pieces.clone().filter(|&piece| spaces[piece] > 0) {
            let key = (page.column(piece), class(page, piece));
            let joinable = open.get(&key).filter(|&&(group, seen_on)| {
                seen_on + 1 == code_line || reaches_over_lines(page, groups[group][0], piece)
            });
            let group = joinable.map_or(groups.len(), |&(group, _)| group);
            if group == groups.len() {
                groups.push(Vec::new());
            }
            groups[group].push(piece);
            open.insert(key, (group, code_line));
        }
    }
    groups.retain(|group| is_deliberate(page, group));
    groups
}

fn class(page: &Page<'_>, piece: PieceId) -> Class {
    let token = &page.pieces[piece].token;
    let start = token.text_range().start();
    let mut child = token.kind();
    let parent = token.parent_ancestors().find(|node| {
        let is_parent = node.text_range().start() < start;
        if !is_parent {
            child = node.kind();
        }
        is_parent
    });
    match (parent.map_or(SOURCE_FILE, |it| it.kind()), child) {
        _ if !page.is_code(piece) => Class::Comment,
        (_, RHS | GUARDED_EXPR | LEFT_ARROW)
        | (GUARDED_EXPR, EQUALS | ARROW)
        | (SIGNATURE | FIELD_DECL, DOUBLE_COLON)
        | (DATA_DECL | NEWTYPE_DECL | TYPE_ALIAS_DECL, EQUALS) => Class::Sign,
        (parent, _) if is_infix(parent, child) || child == token.kind() => Class::Separator(parent),
        (parent, _) => Class::Operand(parent),
    }
}

/// Comments line up across the lines between them, and so do the left sides of one block.
fn reaches_over_lines(page: &Page<'_>, above: PieceId, below: PieceId) -> bool {
    let block = |piece: PieceId| -> Option<SyntaxNode> {
        let mut ancestors = page.pieces[piece].token.parent_ancestors();
        ancestors.find(|it| is_block(it.kind()))
    };
    match class(page, below) {
        Class::Comment => true,
        Class::Sign | Class::Operand(PREFIX_LHS | APPLY_PAT | IMPORT) => {
            block(above) == block(below)
        }
        _ => false,
    }
}

fn is_deliberate(page: &Page<'_>, group: &[PieceId]) -> bool {
    let is_padded = group.iter().any(|&piece| page.pieces[piece].space > 1);
    group.len() > 1 && (is_padded || matches!(class(page, group[0]), Class::Sign | Class::Comment))
}
