//! `textDocument/prepareRename` and `textDocument/rename`

use std::path::Path;

use haldi_semantics::SourceFile;
use lsp_types::*;
use tower_lsp::jsonrpc::Result;

use crate::{convert, error, session::file_path, snapshot::View};

pub(crate) fn prepare(
    view: View<'_>,
    params: &TextDocumentPositionParams,
) -> Result<Option<PrepareRenameResponse>> {
    let range = haldi_ide::prepare_rename(&view.db, view.position(params.position));
    Ok(Some(PrepareRenameResponse::Range(view.range(range.map_err(error::refused)?))))
}

pub(crate) fn rename(view: View<'_>, params: &RenameParams) -> Result<Option<WorkspaceEdit>> {
    let position = view.position(params.text_document_position.position);
    let renaming = haldi_ide::rename(&view.db, &view.workspace, position, &params.new_name);
    let renaming = renaming.map_err(error::refused)?;
    let moved = renaming.moved.map(|(file, path)| move_file(view, file, &path)).transpose()?;
    let edits = renaming.edits.iter().map(|(file, edits)| (*file, &edits[..]));
    Ok(Some(convert::workspace_edit(&view, edits, moved.flatten())))
}

/// A buffer that is no file has nothing to move.
fn move_file(view: View<'_>, file: SourceFile, path: &Path) -> Result<Option<RenameFile>> {
    let old_uri = view.uri(file).filter(|uri| file_path(uri).is_some());
    let Some((old_uri, new_uri)) = old_uri.zip(Url::from_file_path(path).ok()) else {
        return Ok(None);
    };
    if !view.features.renames_files {
        return Err(error::refused(
            "this editor cannot rename files, so it cannot rename a module",
        ));
    }
    Ok(Some(RenameFile { old_uri, new_uri, options: None, annotation_id: None }))
}
