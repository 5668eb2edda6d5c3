//! Definition, type definition, implementation, references and highlights.

use haldi_ide::FileRange;
use lsp_types::*;
use tower_lsp::jsonrpc::Result;

use crate::snapshot::View;

type Targets = Result<Option<GotoDefinitionResponse>>;

pub(crate) fn definition(view: View<'_>, params: &GotoDefinitionParams) -> Targets {
    let position = view.position(params.text_document_position_params.position);
    targets(view, haldi_ide::definition(&view.db, position))
}

pub(crate) fn type_definition(view: View<'_>, params: &GotoDefinitionParams) -> Targets {
    let position = view.position(params.text_document_position_params.position);
    targets(view, haldi_ide::type_definitions(&view.db, position))
}

pub(crate) fn instances(view: View<'_>, params: &GotoDefinitionParams) -> Targets {
    let position = view.position(params.text_document_position_params.position);
    targets(view, haldi_ide::instances(&view.db, &view.workspace, position))
}

fn targets(view: View<'_>, places: impl IntoIterator<Item = FileRange>) -> Targets {
    let locations: Vec<_> = places.into_iter().filter_map(|it| view.location(it)).collect();
    Ok((!locations.is_empty()).then(|| locations.into()))
}

pub(crate) fn references(
    view: View<'_>,
    params: &ReferenceParams,
) -> Result<Option<Vec<Location>>> {
    let position = view.position(params.text_document_position.position);
    let references = haldi_ide::references(&view.db, &view.workspace, position).into_iter();
    let wanted = references.filter(|it| params.context.include_declaration || !it.is_declaration);
    Ok(Some(wanted.filter_map(|it| view.location(it.location)).collect()))
}

pub(crate) fn highlights(
    view: View<'_>,
    params: &DocumentHighlightParams,
) -> Result<Option<Vec<DocumentHighlight>>> {
    let position = view.position(params.text_document_position_params.position);
    let highlights =
        haldi_ide::highlights(&view.db, position).into_iter().map(|it| DocumentHighlight {
            range: view.range(it.location.range),
            kind: Some(if it.is_declaration {
                DocumentHighlightKind::WRITE
            } else {
                DocumentHighlightKind::READ
            }),
        });
    Ok(Some(highlights.collect()))
}
