//! `textDocument/signatureHelp`

use lsp_types::*;
use text_size::{TextRange, TextSize};
use tower_lsp::jsonrpc::Result;

use crate::{convert, snapshot::View};

pub(crate) fn help(view: View<'_>, params: &SignatureHelpParams) -> Result<Option<SignatureHelp>> {
    let position = view.position(params.text_document_position_params.position);
    let Some(help) = haldi_ide::signature_help(&view.db, position) else { return Ok(None) };
    let units = |end: TextSize| {
        help.label[TextRange::up_to(end)].chars().map(|it| view.features.encoding.width(it)).sum()
    };
    let parameters = help.parameters.iter().map(|&range| ParameterInformation {
        label: match view.features.label_offsets {
            true => ParameterLabel::LabelOffsets([units(range.start()), units(range.end())]),
            false => ParameterLabel::Simple(help.label[range].into()),
        },
        documentation: None,
    });
    let documentation = help.documentation.as_ref();
    let signature = SignatureInformation {
        label: help.label.clone(),
        documentation: documentation
            .map(|it| convert::documentation(it, view.features.markdown_signatures)),
        parameters: Some(parameters.collect()),
        active_parameter: None,
    };
    Ok(Some(SignatureHelp {
        signatures: vec![signature],
        active_signature: Some(0),
        active_parameter: Some(help.active as u32),
    }))
}
