//! `textDocument/inlayHint`

use haldi_ide::InlayHintKinds;
use lsp_types::{InlayHint, InlayHintKind, InlayHintParams};
use tower_lsp::jsonrpc::Result;

use crate::{convert, options::InlayHints, snapshot::View};

pub(crate) fn hints(view: View<'_>, params: &InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
    let InlayHints { signatures, bindings, parameters } = view.options.inlay_hints;
    let kinds = InlayHintKinds { signatures, bindings, parameters };
    let hints = haldi_ide::inlay_hints(&view.db, view.place(params.range), kinds).into_iter();
    let hints = hints.map(|hint| InlayHint {
        position: view.lines(view.file).position(hint.offset),
        label: hint.label.into(),
        kind: Some(InlayHintKind::TYPE),
        text_edits: hint.edit.map(|edit| vec![convert::text_edit(&view, view.file, &edit)]),
        tooltip: None,
        padding_left: Some(true),
        padding_right: None,
        data: None,
    });
    Ok(Some(hints.collect()))
}
