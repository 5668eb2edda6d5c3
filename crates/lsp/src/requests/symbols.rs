//! `textDocument/documentSymbol` and `workspace/symbol`
#![expect(
    deprecated,
    reason = "the protocol's symbols have a deprecated field that must be filled in"
)]

use haldi_ide::{Symbol, SymbolKind};
use lsp_types::{
    DocumentSymbol, DocumentSymbolParams, DocumentSymbolResponse, Location, SymbolInformation, Url,
};
use tower_lsp::jsonrpc::Result;

use crate::{
    convert,
    snapshot::{Snapshot, View},
};

pub(crate) fn document(
    view: View<'_>,
    params: &DocumentSymbolParams,
) -> Result<Option<DocumentSymbolResponse>> {
    let symbols = haldi_ide::document_symbols(&view.db, view.file);
    Ok(Some(match view.features.nested_symbols {
        true => nested(view, &symbols).into(),
        false => flat(view, &params.text_document.uri, &symbols, None).into(),
    }))
}

fn nested(view: View<'_>, symbols: &[Symbol]) -> Vec<DocumentSymbol> {
    let convert = |symbol: &Symbol| DocumentSymbol {
        name: symbol.name.to_string(),
        detail: symbol.signature.clone(),
        kind: convert::symbol_kind(symbol.kind),
        tags: None,
        deprecated: None,
        range: view.range(symbol.range),
        selection_range: view.range(symbol.name_range),
        children: (!symbol.children.is_empty()).then(|| nested(view, &symbol.children)),
    };
    symbols.iter().map(convert).collect()
}

fn flat(
    view: View<'_>,
    uri: &Url,
    symbols: &[Symbol],
    parent: Option<&str>,
) -> Vec<SymbolInformation> {
    let mut list = Vec::new();
    for symbol in symbols {
        let location = Location::new(uri.clone(), view.range(symbol.range));
        list.push(information(&symbol.name, symbol.kind, location, parent));
        list.extend(flat(view, uri, &symbol.children, Some(&symbol.name)));
    }
    list
}

pub(crate) fn workspace(snapshot: &Snapshot, query: &str) -> Vec<SymbolInformation> {
    let symbols =
        haldi_ide::workspace_symbols(&snapshot.db, &snapshot.workspace, query).into_iter();
    let convert = |it: haldi_ide::WorkspaceSymbol| {
        Some(information(&it.name, it.kind, snapshot.location(it.location)?, Some(&it.module)))
    };
    symbols.filter_map(convert).collect()
}

fn information(
    name: &str,
    kind: SymbolKind,
    location: Location,
    container: Option<&str>,
) -> SymbolInformation {
    SymbolInformation {
        name: name.into(),
        kind: convert::symbol_kind(kind),
        tags: None,
        deprecated: None,
        location,
        container_name: container.map(String::from),
    }
}
