//! `textDocument/hover`

use lsp_types::{Hover, HoverContents, HoverParams};
use tower_lsp::jsonrpc::Result;

use crate::{convert, snapshot::View};

pub(crate) fn hover(view: View<'_>, params: &HoverParams) -> Result<Option<Hover>> {
    let position = view.position(params.text_document_position_params.position);
    Ok(haldi_ide::hover(&view.db, position).map(|hover| Hover {
        contents: HoverContents::Markup(convert::markup(
            &hover.markup,
            view.features.markdown_hover,
        )),
        range: Some(view.range(hover.range)),
    }))
}
