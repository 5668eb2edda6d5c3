//! `haldi/runnables`, which `docs/editing.md` specifies.

use haldi_ide::LensKind;
use lsp_types::{Range, TextDocumentIdentifier};
use serde::{Deserialize, Serialize};
use tower_lsp::jsonrpc::Result;

use crate::snapshot::View;

pub(crate) const METHOD: &str = "haldi/runnables";

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct RunnablesParams {
    pub(crate) text_document: TextDocumentIdentifier,
}

#[derive(Serialize)]
pub(crate) struct Runnable {
    kind: &'static str,
    goal: String,
    range: Range,
}

pub(crate) fn list(view: View<'_>, _: &RunnablesParams) -> Result<Vec<Runnable>> {
    let runnables = haldi_ide::lenses(&view.db, view.file).into_iter().map(|lens| {
        let (kind, goal) = match lens.kind {
            LensKind::Goal(name) => ("goal", name.to_string()),
            LensKind::Property(name) => ("property", name.to_string()),
            LensKind::Example(goal) => ("example", goal),
        };
        Runnable { kind, goal, range: view.range(lens.range) }
    });
    Ok(runnables.collect())
}
