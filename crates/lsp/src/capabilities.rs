//! What the client can do, and what the server tells it that it can.

use lsp_types::*;
use serde_json::{Value, json};

use crate::{
    commands,
    line_index::Encoding,
    requests::{code_actions, semantic_tokens},
};

/// The client's capabilities, as far as they change an answer.
#[derive(Debug, Clone, Default)]
pub(crate) struct Features {
    pub(crate) encoding: Encoding,
    /// Whether the client asks for the diagnostics of open files, so that none are pushed.
    pub(crate) pulls_diagnostics: bool,
    offers_pull: bool,
    pub(crate) related_information: bool,
    pub(crate) diagnostic_tags: bool,
    pub(crate) markdown_hover: bool,
    pub(crate) markdown_completion: bool,
    pub(crate) markdown_signatures: bool,
    pub(crate) label_details: bool,
    pub(crate) label_offsets: bool,
    pub(crate) nested_symbols: bool,
    pub(crate) versioned_edits: bool,
    pub(crate) renames_files: bool,
    pub(crate) shows_documents: bool,
    pub(crate) progress: bool,
    pub(crate) configuration: bool,
    pub(crate) registers_configuration: bool,
    pub(crate) watches_files: bool,
    pub(crate) refreshes_tokens: bool,
    pub(crate) refreshes_hints: bool,
    pub(crate) refreshes_lenses: bool,
}

impl Features {
    pub(crate) fn of(client: &ClientCapabilities) -> Features {
        let offered = client.general.as_ref().and_then(|it| it.position_encodings.as_deref());
        // As JSON, since a path reads better than a chain of options.
        let client = json!(client);
        let get = |path: &str| client.pointer(path).unwrap_or(&Value::Null);
        let has = |path: &str| !matches!(get(path), Value::Null | Value::Bool(false));
        let lists = |path: &str, it| get(path).as_array().is_some_and(|all| all.contains(&it));
        let markdown = |path: &str| !has(path) || lists(path, json!("markdown"));

        // A client that cannot be told to ask again would miss the errors that an edit causes in
        // another file, and would show the others twice if they were pushed as well.
        let can_pull = has("/textDocument/diagnostic");
        let pulls_diagnostics = can_pull && has("/workspace/diagnostic/refreshSupport");
        let signatures = "/textDocument/signatureHelp/signatureInformation";
        Features {
            encoding: Encoding::negotiate(offered.unwrap_or_default()),
            pulls_diagnostics,
            offers_pull: pulls_diagnostics || !can_pull,
            related_information: has("/textDocument/publishDiagnostics/relatedInformation")
                || pulls_diagnostics,
            diagnostic_tags: has("/textDocument/publishDiagnostics/tagSupport"),
            markdown_hover: markdown("/textDocument/hover/contentFormat"),
            markdown_completion: lists(
                "/textDocument/completion/completionItem/documentationFormat",
                json!("markdown"),
            ),
            markdown_signatures: lists(
                &format!("{signatures}/documentationFormat"),
                json!("markdown"),
            ),
            label_details: has("/textDocument/completion/completionItem/labelDetailsSupport"),
            label_offsets: has(&format!("{signatures}/parameterInformation/labelOffsetSupport")),
            nested_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            renames_files: lists("/workspace/workspaceEdit/resourceOperations", json!("rename")),
            shows_documents: has("/window/showDocument/support"),
            progress: has("/window/workDoneProgress"),
            configuration: has("/workspace/configuration"),
            registers_configuration: has("/workspace/didChangeConfiguration/dynamicRegistration"),
            watches_files: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            refreshes_tokens: has("/workspace/semanticTokens/refreshSupport"),
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
            refreshes_lenses: has("/workspace/codeLens/refreshSupport"),
        }
    }
}

pub(crate) fn of_server(features: &Features) -> ServerCapabilities {
    let characters = |it: &[&str]| Some(it.iter().map(|&it| it.to_owned()).collect());
    let diagnostics = DiagnosticOptions { inter_file_dependencies: true, ..Default::default() };
    ServerCapabilities {
        position_encoding: Some(features.encoding.kind()),
        text_document_sync: Some(TextDocumentSyncCapability::Options(TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            ..Default::default()
        })),
        diagnostic_provider: (features.offers_pull)
            .then_some(DiagnosticServerCapabilities::Options(diagnostics)),
        completion_provider: Some(CompletionOptions {
            trigger_characters: characters(&["."]),
            ..Default::default()
        }),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: characters(&[" "]),
            ..Default::default()
        }),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        type_definition_provider: Some(true.into()),
        implementation_provider: Some(true.into()),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        call_hierarchy_provider: Some(true.into()),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        semantic_tokens_provider: Some(
            SemanticTokensOptions {
                legend: semantic_tokens::legend(),
                range: Some(true),
                full: Some(SemanticTokensFullOptions::Bool(true)),
                ..Default::default()
            }
            .into(),
        ),
        rename_provider: Some(OneOf::Right(RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        })),
        document_formatting_provider: Some(OneOf::Left(true)),
        code_action_provider: Some(CodeActionProviderCapability::Options(CodeActionOptions {
            code_action_kinds: Some(code_actions::KINDS.into()),
            ..Default::default()
        })),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: Some(false) }),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: commands::NAMES.map(String::from).into(),
            ..Default::default()
        }),
        experimental: Some(json!({ "definitionalTree": true })),
        workspace: Some(WorkspaceServerCapabilities {
            workspace_folders: Some(WorkspaceFoldersServerCapabilities {
                supported: Some(true),
                change_notifications: Some(OneOf::Left(true)),
            }),
            file_operations: None,
        }),
        ..Default::default()
    }
}

/// What the server asks for once it runs.
pub(crate) fn registrations(features: &Features) -> Vec<Registration> {
    let registration = |method: &str, options| Registration {
        id: method.into(),
        method: method.into(),
        register_options: Some(options),
    };
    let watchers = json!({ "watchers": [
        { "globPattern": "**/*.{curry,lcurry}" },
        { "globPattern": "**/package.json" },
        // When a folder comes or goes, some clients say nothing of the files in it.
        { "globPattern": "**/*", "kind": WatchKind::Create | WatchKind::Delete },
    ]});
    let section = json!({ "section": crate::options::SECTION });
    let files = registration("workspace/didChangeWatchedFiles", watchers);
    let settings = registration("workspace/didChangeConfiguration", section);
    let wanted = [(features.watches_files, files), (features.registers_configuration, settings)];
    wanted.into_iter().filter_map(|(is_supported, it)| is_supported.then_some(it)).collect()
}
