//! The handlers of requests. Each converts its parameters, asks `haldi-ide` and converts back.

pub(crate) mod call_hierarchy;
pub(crate) mod code_actions;
pub(crate) mod code_lenses;
pub(crate) mod completion;
pub(crate) mod definitional_tree;
pub(crate) mod diagnostics;
pub(crate) mod formatting;
pub(crate) mod hover;
pub(crate) mod inlay_hints;
pub(crate) mod navigation;
pub(crate) mod ranges;
pub(crate) mod rename;
pub(crate) mod runnables;
pub(crate) mod semantic_tokens;
pub(crate) mod signature_help;
pub(crate) mod symbols;

use lsp_types::*;

use crate::server::DocumentRequest;

/// Says in which field each request names its document.
macro_rules! document_requests {
    ($($params:ty => $($field:ident).+,)*) => {$(
        impl DocumentRequest for $params {
            fn uri(&self) -> &Url {
                &self.$($field).+.uri
            }
        }
    )*};
}

document_requests! {
    CallHierarchyIncomingCallsParams => item,
    CallHierarchyOutgoingCallsParams => item,
    CodeLensParams => text_document,
    DocumentDiagnosticParams => text_document,
    DocumentFormattingParams => text_document,
    DocumentSymbolParams => text_document,
    FoldingRangeParams => text_document,
    InlayHintParams => text_document,
    SelectionRangeParams => text_document,
    SemanticTokensParams => text_document,
    SemanticTokensRangeParams => text_document,
    TextDocumentPositionParams => text_document,
    definitional_tree::TreeParams => text_document,
    runnables::RunnablesParams => text_document,
    ReferenceParams => text_document_position.text_document,
    RenameParams => text_document_position.text_document,
    CallHierarchyPrepareParams => text_document_position_params.text_document,
    DocumentHighlightParams => text_document_position_params.text_document,
    GotoDefinitionParams => text_document_position_params.text_document,
    HoverParams => text_document_position_params.text_document,
    SignatureHelpParams => text_document_position_params.text_document,
}

impl DocumentRequest for TextDocumentIdentifier {
    fn uri(&self) -> &Url {
        &self.uri
    }
}
