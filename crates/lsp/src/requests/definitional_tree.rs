//! `haldi/definitionalTree`, which `docs/editing.md` specifies.

use haldi_ide::{Operation, TreeFormat};
use lsp_types::{Position, TextDocumentIdentifier};
use serde::{Deserialize, Serialize};
use tower_lsp::jsonrpc::Result;

use crate::{error, snapshot::View};

pub(crate) const METHOD: &str = "haldi/definitionalTree";

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct TreeParams {
    pub(crate) text_document: TextDocumentIdentifier,
    pub(crate) position: Position,
    #[serde(default)]
    pub(crate) refined: bool,
    #[serde(default)]
    pub(crate) format: Format,
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Format {
    #[default]
    Text,
    Json,
    Dot,
    Svg,
}

#[derive(Serialize)]
pub(crate) struct Tree {
    pub(crate) format: Format,
    pub(crate) content: String,
}

impl Format {
    pub(crate) fn file_name(self) -> &'static str {
        match self {
            Format::Text => "tree.txt",
            Format::Json => "tree.json",
            Format::Dot => "tree.dot",
            Format::Svg => "tree.svg",
        }
    }
}

pub(crate) fn tree(view: View<'_>, params: &TreeParams) -> Result<Option<Tree>> {
    let Some(operation) = Operation::near(&view.db, view.position(params.position)) else {
        return Ok(None);
    };
    let format = match params.format {
        Format::Text => TreeFormat::Text,
        Format::Json => TreeFormat::Json,
        Format::Dot => TreeFormat::Dot,
        Format::Svg => TreeFormat::Svg,
    };
    let content = haldi_ide::definitional_tree(&view.db, operation, params.refined, format);
    Ok(Some(Tree { format: params.format, content: content.map_err(error::refused)? }))
}
