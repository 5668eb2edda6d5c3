//! Which message goes where.

use std::path::Path;

use haldi_project::Settings;
use lsp_types::{
    request::{GotoImplementationParams, GotoTypeDefinitionParams},
    *,
};
use serde_json::Value;
use tower_lsp::{ClientSocket, LanguageServer, LspService, jsonrpc::Result};

use crate::{
    capabilities::{self, Features},
    commands, diagnoser, options, publisher,
    requests::*,
    server::Server,
    session::file_path,
    snapshot::View,
    verbatim::Verbatim,
};

pub(crate) fn service(settings: Settings) -> (LspService<Server>, ClientSocket) {
    LspService::build(|client| Server::new(client, settings))
        .custom_method(definitional_tree::METHOD, Server::definitional_tree)
        .custom_method(runnables::METHOD, Server::runnables)
        .finish()
}

impl Server {
    async fn definitional_tree(
        &self,
        params: definitional_tree::TreeParams,
    ) -> Result<Option<definitional_tree::Tree>> {
        self.answer(params, definitional_tree::tree).await
    }

    async fn runnables(
        &self,
        params: runnables::RunnablesParams,
    ) -> Result<Vec<runnables::Runnable>> {
        self.answer(params, runnables::list).await
    }

    async fn change_roots(&self, added: &[Url], removed: &[Url]) {
        for problem in self.rearrange(|session| session.change_roots(added, removed)) {
            self.client.log_message(MessageType::WARNING, problem).await;
        }
    }
}

fn uris(folders: Vec<WorkspaceFolder>) -> Vec<Url> {
    folders.into_iter().map(|folder| folder.uri).collect()
}

/// A source file, a manifest, or what may be a folder.
fn may_matter(path: &Path) -> bool {
    let is_git = path.components().any(|it| it.as_os_str() == ".git");
    let is_source = path.extension().is_none_or(|it| it == "curry" || it == "lcurry");
    // An installed package's folder ends in its version.
    let is_versioned = path.to_string_lossy().ends_with(|c: char| c.is_ascii_digit());
    !is_git && (is_source || is_versioned || path.ends_with("package.json"))
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let features = Features::of(&params.capabilities);
        let capabilities = capabilities::of_server(&features);
        self.session().features = features.into();
        self.configure(&params.initialization_options.unwrap_or_default()).await;
        let folders = params.workspace_folders.map(uris).filter(|it| !it.is_empty());
        self.change_roots(&folders.unwrap_or(Vec::from_iter(params.root_uri)), &[]).await;
        tokio::spawn(publisher::run(self.clone(), self.changes.subscribe()));
        tokio::spawn(diagnoser::run(self.clone(), self.changes.subscribe()));
        let version = Some(env!("CARGO_PKG_VERSION").into());
        Ok(InitializeResult {
            capabilities,
            server_info: Some(ServerInfo { name: "haldi".into(), version }),
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        let features = self.rearrange(|session| session.features.clone());
        if features.configuration {
            self.fetch_configuration();
        }
        let (client, registrations) = (self.client.clone(), capabilities::registrations(&features));
        if !registrations.is_empty() {
            tokio::spawn(async move { client.register_capability(registrations).await });
        }
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.edit(|session| session.open(params.text_document));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let VersionedTextDocumentIdentifier { uri, version } = params.text_document;
        self.edit(|session| session.change(uri, version, &params.content_changes));
    }

    async fn did_save(&self, _: DidSaveTextDocumentParams) {}

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.rearrange(|session| session.close(&params.text_document.uri));
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        let paths = params.changes.iter().filter_map(|change| file_path(&change.uri));
        let paths: Vec<_> = paths.filter(|path| may_matter(path)).collect();
        if !paths.is_empty() {
            self.rearrange(|session| session.files_changed(&paths));
        }
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        self.change_roots(&uris(params.event.added), &uris(params.event.removed)).await;
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        let can_ask = self.session().features.configuration;
        match params.settings.get(options::SECTION) {
            None if can_ask => self.fetch_configuration(),
            None if params.settings.is_null() => {}
            _ => self.configure(&params.settings).await,
        }
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        commands::execute(self, params).await.map(Some)
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        self.read(move |snapshot| Ok(Some(symbols::workspace(snapshot, &params.query)))).await
    }

    async fn diagnostic(
        &self,
        params: DocumentDiagnosticParams,
    ) -> Result<DocumentDiagnosticReportResult> {
        self.answer_in_any_language(params, diagnostics::pull).await
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.answer_in_any_language(params, hover::hover).await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let complete =
            |view: View<'_>, params: &_| Verbatim::of(&completion::complete(view, params)?);
        self.answer(params, complete).await?.instead()
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        self.answer(params, signature_help::help).await
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.answer_in_any_language(params, navigation::definition).await
    }

    async fn goto_type_definition(
        &self,
        params: GotoTypeDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.answer(params, navigation::type_definition).await
    }

    async fn goto_implementation(
        &self,
        params: GotoImplementationParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.answer(params, navigation::instances).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        self.answer_in_any_language(params, navigation::references).await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.answer_in_any_language(params, navigation::highlights).await
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.answer_in_any_language(params, symbols::document).await
    }

    async fn prepare_call_hierarchy(
        &self,
        params: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        self.answer(params, call_hierarchy::prepare).await
    }

    async fn incoming_calls(
        &self,
        params: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        self.answer(params, call_hierarchy::incoming).await
    }

    async fn outgoing_calls(
        &self,
        params: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        self.answer(params, call_hierarchy::outgoing).await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.answer(params, ranges::folding).await
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        self.answer(params, ranges::selection).await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        self.answer_in_any_language(params, semantic_tokens::full).await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.answer_in_any_language(params, semantic_tokens::range).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.answer(params, inlay_hints::hints).await
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.answer(params, rename::prepare).await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        self.answer(params, rename::rename).await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.answer(params, formatting::format).await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        self.answer_in_any_language(params, code_actions::actions).await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.answer(params, code_lenses::lenses).await
    }
}
