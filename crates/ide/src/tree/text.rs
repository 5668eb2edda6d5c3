//! A tree as text that any editor or terminal can show.

use haldi_semantics::grow;
use unicode_width::UnicodeWidthStr;

use super::{Node, View};

/// Captions line up, but no further right than this.
const CAPTION_COLUMN: usize = 48;

pub(super) fn render(view: &View) -> String {
    let mut rows = Vec::new();
    add_rows(&view.root, "", "", &mut rows);
    let widths = rows.iter().map(|(left, _)| left.width());
    let column = widths.filter(|&width| width <= CAPTION_COLUMN).max().unwrap_or(0);
    let lines = rows.into_iter().map(|(left, caption)| {
        let padding = " ".repeat(column.saturating_sub(left.width()));
        format!("{left}{padding}   {caption}")
    });
    lines.chain(view.notes()).map(|line| line + "\n").collect()
}

/// `first` leads up to the node's first line, and `rest` to the others.
fn add_rows(node: &Node, first: &str, rest: &str, rows: &mut Vec<(String, String)>) {
    let lefts = std::iter::once(format!("{first}{}", node.pattern));
    rows.extend(lefts.chain(std::iter::repeat(rest.to_owned())).zip(node.caption()));
    let count = node.children.len() + node.missing().len();
    let guides = |index: usize| {
        let guides = if index + 1 == count { ["└─ ", "   "] } else { ["├─ ", "│  "] };
        guides.map(|guide| format!("{rest}{guide}"))
    };
    for (index, child) in node.children.iter().enumerate() {
        let [first, rest] = guides(index);
        grow(|| add_rows(child, &first, &rest, rows));
    }
    for (index, case) in (node.children.len()..).zip(node.missing()) {
        let [first, _] = guides(index);
        rows.push((first + case, "missing".to_owned()));
    }
}
