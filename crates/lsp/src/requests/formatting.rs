//! `textDocument/formatting`. The formatter has no options.

use lsp_types::{DocumentFormattingParams, TextEdit};
use tower_lsp::jsonrpc::Result;

use crate::snapshot::View;

pub(crate) fn format(
    view: View<'_>,
    _: &DocumentFormattingParams,
) -> Result<Option<Vec<TextEdit>>> {
    let convert = |edit: haldi_semantics::Edit| TextEdit::new(view.range(edit.range), edit.text);
    Ok(haldi_ide::format(&view.db, view.file).map(|edits| edits.into_iter().map(convert).collect()))
}
