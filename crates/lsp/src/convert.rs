//! The conversions that several requests share.

use haldi_ide::{Markup, SymbolKind};
use haldi_semantics::{Edit, SourceFile};
use lsp_types::{
    DocumentChangeOperation, DocumentChanges, Documentation, MarkupContent, MarkupKind, OneOf,
    OptionalVersionedTextDocumentIdentifier, RenameFile, ResourceOp, TextDocumentEdit, TextEdit,
    WorkspaceEdit,
};

use crate::snapshot::Snapshot;

pub(crate) fn markup(markup: &Markup, as_markdown: bool) -> MarkupContent {
    match as_markdown {
        true => MarkupContent { kind: MarkupKind::Markdown, value: markup.to_markdown() },
        false => MarkupContent { kind: MarkupKind::PlainText, value: markup.to_plain_text() },
    }
}

pub(crate) fn documentation(text: &Markup, as_markdown: bool) -> Documentation {
    match as_markdown {
        true => Documentation::MarkupContent(markup(text, true)),
        false => Documentation::String(text.to_plain_text()),
    }
}

pub(crate) fn symbol_kind(kind: SymbolKind) -> lsp_types::SymbolKind {
    use lsp_types::SymbolKind as Lsp;
    match kind {
        SymbolKind::Module => Lsp::MODULE,
        SymbolKind::Type => Lsp::ENUM,
        SymbolKind::Synonym => Lsp::STRUCT,
        SymbolKind::Class => Lsp::INTERFACE,
        SymbolKind::Instance => Lsp::CLASS,
        SymbolKind::TypeVariable => Lsp::TYPE_PARAMETER,
        SymbolKind::Constructor => Lsp::CONSTRUCTOR,
        SymbolKind::Field => Lsp::FIELD,
        SymbolKind::Method => Lsp::METHOD,
        SymbolKind::Function => Lsp::FUNCTION,
        SymbolKind::Constant => Lsp::CONSTANT,
        SymbolKind::Parameter | SymbolKind::FreeVariable => Lsp::VARIABLE,
    }
}

/// New lines end as the file's others do.
pub(crate) fn text_edit(snapshot: &Snapshot, file: SourceFile, edit: &Edit) -> TextEdit {
    let lines = snapshot.lines(file);
    let text = edit.text.replace("\r\n", "\n").replace('\n', lines.line_break());
    TextEdit::new(lines.range(edit.range), text)
}

pub(crate) fn workspace_edit<'a>(
    snapshot: &Snapshot,
    files: impl IntoIterator<Item = (SourceFile, &'a [Edit])>,
    moved: Option<RenameFile>,
) -> WorkspaceEdit {
    let files = files.into_iter().filter_map(|(file, edits)| {
        let edits = edits.iter().map(move |edit| text_edit(snapshot, file, edit));
        Some((snapshot.identify(file)?, edits))
    });
    if !snapshot.features.versioned_edits && moved.is_none() {
        return WorkspaceEdit::new(files.map(|((uri, _), edits)| (uri, edits.collect())).collect());
    }
    let edits = files.map(|((uri, version), edits)| {
        DocumentChangeOperation::Edit(TextDocumentEdit {
            text_document: OptionalVersionedTextDocumentIdentifier { uri, version },
            edits: edits.map(OneOf::Left).collect(),
        })
    });
    let moved = moved.map(|it| DocumentChangeOperation::Op(ResourceOp::Rename(it)));
    let changes = DocumentChanges::Operations(edits.chain(moved).collect());
    WorkspaceEdit { document_changes: Some(changes), ..Default::default() }
}
