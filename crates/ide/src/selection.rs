//! The ever larger pieces of a file around the cursor, for growing a selection.

use haldi_semantics::{BodyId, Db, body, source_map};
use haldi_syntax::{SyntaxKind::OPERATOR_EXPR, TextRange};

use crate::{
    FilePosition,
    locate::{body_owner, function_at, root, token_at},
    outline::outline,
};

/// From the innermost outwards, each holding the cursor and the one before. Never empty.
pub fn selection_ranges(db: &dyn Db, position: FilePosition) -> Vec<TextRange> {
    let FilePosition { file, offset } = position;
    let root = root(db, file);
    let mut ranges = vec![root.text_range()];
    if let Some(token) = token_at(&root, offset) {
        ranges.push(token.text_range());
        ranges.extend(token.parent_ancestors().map(|it| it.text_range()));
        // The tree has operators in a flat row. How they group is known once names are resolved.
        if token.parent_ancestors().any(|it| it.kind() == OPERATOR_EXPR)
            && let Some(function) = function_at(db, position)
        {
            let map = source_map(db, body_owner(function));
            let body = body(db, BodyId::Function(function));
            ranges.extend(body.exprs.iter().map(|(expr, _)| map.range(expr)));
        }
    }
    let symbols = outline(db, file).symbols.iter();
    ranges.extend(symbols.flat_map(|it| [it].into_iter().chain(&it.children)).map(|it| it.range));

    ranges.retain(|range| range.contains_inclusive(offset));
    ranges.sort_by_key(|range| range.len());
    let innermost = token_at(&root, offset).map_or(TextRange::empty(offset), |it| it.text_range());
    ranges.retain(|range| range.contains_range(innermost));
    ranges.dedup_by(|outer, inner| outer == inner || !outer.contains_range(*inner));
    ranges
}
