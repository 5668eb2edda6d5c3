//! Gives every piece its new column.

use haldi_syntax::advance_column;

use crate::{
    indent::{Continuation, Indent, STEP, Target},
    page::{Line, Page, PieceId},
};

/// A table settles one column in each pass. A group that still moves after this many is pushing
/// itself along, and is given up.
const PASSES_TO_SETTLE: usize = 32;

pub(crate) fn solve(
    page: &Page<'_>,
    indents: &[Option<Indent>],
    spaces: &[u32],
    mut groups: Vec<Vec<PieceId>>,
) -> Vec<u32> {
    let mut columns: Vec<u32> = page.pieces.iter().map(|piece| piece.column).collect();
    let mut least_columns = vec![0; columns.len()];
    for pass in 1.. {
        for (line, indent) in page.lines.iter().zip(indents) {
            if let Some(indent) = indent.filter(|_| !line.is_verbatim) {
                let start = start_column(page, line, indent, &columns);
                place_line(page, line, start, spaces, &least_columns, &mut columns);
            }
        }
        let is_settled =
            |group: &Vec<PieceId>| group.iter().all(|&it| columns[it] == columns[group[0]]);
        if groups.iter().all(is_settled) {
            break;
        } else if pass % PASSES_TO_SETTLE == 0 {
            // Only in a table of hundreds of columns is there still something to give up later.
            groups.retain(|group| is_settled(group) && pass == PASSES_TO_SETTLE);
            least_columns.fill(0);
            continue;
        }
        for group in &groups {
            let column = group.iter().map(|&piece| columns[piece]).max().unwrap_or(0);
            group.iter().for_each(|&piece| least_columns[piece] = column);
        }
    }
    place_comment_lines(page, spaces, &least_columns, &mut columns);
    columns
}

fn start_column(page: &Page<'_>, line: &Line<'_>, indent: Indent, columns: &[u32]) -> u32 {
    match indent {
        Indent::Margin if page.keeps_margin => page.column(line.pieces.start),
        Indent::Margin => 0,
        Indent::Item { first } => columns[first],
        Indent::Continuation(Continuation { target, item, obeys_layout, closed_block }) => {
            let wanted = match target {
                Target::From(piece, offset) => columns[piece].saturating_add_signed(offset),
                Target::BelowWhere { keyword } => {
                    columns[keyword] + columns[keyword].saturating_sub(columns[item]).clamp(1, STEP)
                }
            };
            let rightmost = closed_block.map_or(wanted, |first| columns[first].saturating_sub(1));
            wanted.min(rightmost).max(columns[item] + u32::from(obeys_layout))
        }
    }
}

fn place_line(
    page: &Page<'_>,
    line: &Line<'_>,
    mut column: u32,
    spaces: &[u32],
    least_columns: &[u32],
    columns: &mut [u32],
) {
    for piece in line.pieces.clone() {
        columns[piece] = least_columns[piece].max(column + spaces[piece]);
        column = advance_column(columns[piece], page.pieces[piece].text());
    }
}

/// A comment on a line of its own moves with what it was lined up with: a comment on the line
/// above, else the code below, else the code above. Otherwise it stays.
fn place_comment_lines(
    page: &Page<'_>,
    spaces: &[u32],
    least_columns: &[u32],
    columns: &mut [u32],
) {
    let lines: Vec<&Line<'_>> = page.lines.iter().filter(|line| !line.pieces.is_empty()).collect();
    let mut next_code = 0;
    for (index, line) in lines.iter().enumerate() {
        if line.is_verbatim || page.has_code(line) {
            continue;
        }
        next_code = next_code.max(index);
        while lines.get(next_code).is_some_and(|it| !page.has_code(it)) {
            next_code += 1;
        }
        let above = lines[..index].last().map_or(0..0, |it| it.pieces.clone());
        let comment_above = above.clone().filter(|&piece| !page.is_code(piece));
        let code_below = lines.get(next_code).map(|it| it.pieces.start);
        let column = page.column(line.pieces.start);
        let mut neighbours = comment_above.chain(code_below).chain(above);
        let start =
            neighbours.find(|&it| page.column(it) == column).map_or(column, |it| columns[it]);
        place_line(page, line, start, spaces, least_columns, columns);
    }
}
