//! `textDocument/completion`

use haldi_ide::{Completion, SymbolKind};
use lsp_types::{
    CompletionItem, CompletionItemKind as Kind, CompletionItemLabelDetails, CompletionList,
    CompletionParams, CompletionResponse, CompletionTriggerKind, Range, TextEdit, Url,
};
use tower_lsp::jsonrpc::Result;

use crate::{convert, server::DocumentRequest, snapshot::View};

impl DocumentRequest for CompletionParams {
    const NEEDS_MODULES: bool = true;

    fn uri(&self) -> &Url {
        &self.text_document_position.text_document.uri
    }
}

pub(crate) fn complete(
    view: View<'_>,
    params: &CompletionParams,
) -> Result<Option<CompletionResponse>> {
    let position = view.position(params.text_document_position.position);
    let trigger = params.context.as_ref().map(|it| it.trigger_kind);
    let completions = haldi_ide::completions(&view.db, view.modules(), position);
    // A dot that follows no qualifier is function composition, and needs no menu.
    let is_wanted = |it: &haldi_ide::Completions| {
        trigger != Some(CompletionTriggerKind::TRIGGER_CHARACTER) || !it.is_operator
    };
    Ok(completions.filter(is_wanted).map(|completions| {
        let range = view.range(completions.range);
        let items = completions.items.into_iter().map(|it| item(view, range, it)).collect();
        CompletionList { is_incomplete: completions.is_incomplete, items }.into()
    }))
}

fn item(view: View<'_>, range: Range, completion: Completion) -> CompletionItem {
    let Completion { label, text, kind, proximity, detail, documentation, import } = completion;
    let source = import.as_ref().map(|(module, _)| format!("(import {module})"));
    let label_details = CompletionItemLabelDetails {
        detail: source.as_ref().map(|it| format!(" {it}")),
        description: detail.clone(),
    };
    let as_markdown = view.features.markdown_completion;
    CompletionItem {
        label: label.to_string(),
        label_details: view.features.label_details.then_some(label_details),
        kind: Some(kind.map_or(Kind::KEYWORD, item_kind)),
        detail: [detail, source]
            .into_iter()
            .flatten()
            .reduce(|ty, source| format!("{ty}  {source}")),
        documentation: documentation.map(|it| convert::documentation(&it, as_markdown)),
        sort_text: Some(format!("{}{label}", proximity as u8)),
        text_edit: Some(TextEdit::new(range, text.into()).into()),
        additional_text_edits: import
            .map(|(_, edit)| vec![convert::text_edit(&view, view.file, &edit)]),
        ..Default::default()
    }
}

fn item_kind(kind: SymbolKind) -> Kind {
    match kind {
        SymbolKind::Module => Kind::MODULE,
        SymbolKind::Type => Kind::ENUM,
        SymbolKind::Synonym => Kind::STRUCT,
        SymbolKind::Class | SymbolKind::Instance => Kind::INTERFACE,
        SymbolKind::TypeVariable => Kind::TYPE_PARAMETER,
        SymbolKind::Constructor => Kind::CONSTRUCTOR,
        SymbolKind::Field => Kind::FIELD,
        SymbolKind::Method => Kind::METHOD,
        SymbolKind::Function => Kind::FUNCTION,
        SymbolKind::Parameter | SymbolKind::Constant | SymbolKind::FreeVariable => Kind::VARIABLE,
    }
}
