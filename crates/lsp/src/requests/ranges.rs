//! `textDocument/foldingRange` and `textDocument/selectionRange`

use haldi_ide::FoldKind;
use lsp_types::*;
use tower_lsp::jsonrpc::Result;

use crate::snapshot::View;

/// Each is nested in the next, and clients limit how deep JSON may go.
const MOST_SELECTIONS: usize = 100;

/// Whole lines, which every client can fold.
pub(crate) fn folding(view: View<'_>, _: &FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
    let folds = haldi_ide::folds(&view.db, view.file).into_iter().map(|fold| {
        let Range { start, end } = view.range(fold.range);
        let kind = match fold.kind {
            FoldKind::Code => None,
            FoldKind::Comment => Some(FoldingRangeKind::Comment),
            FoldKind::Imports => Some(FoldingRangeKind::Imports),
        };
        FoldingRange { start_line: start.line, end_line: end.line, kind, ..Default::default() }
    });
    Ok(Some(folds.collect()))
}

pub(crate) fn selection(
    view: View<'_>,
    params: &SelectionRangeParams,
) -> Result<Option<Vec<SelectionRange>>> {
    let selections = params.positions.iter().filter_map(|&position| {
        let ranges = haldi_ide::selection_ranges(&view.db, view.position(position));
        ranges.into_iter().take(MOST_SELECTIONS).rev().fold(None, |parent, range| {
            Some(SelectionRange { range: view.range(range), parent: parent.map(Box::new) })
        })
    });
    Ok(Some(selections.collect()))
}
