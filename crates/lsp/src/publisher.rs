//! Keeps the client's diagnostics up to date.
//!
//! After every change it checks the open documents, the last edited first. Once the user pauses it
//! checks the rest of the workspace. The next change abandons the round and starts another, so
//! the last round is always of the final text.

use std::time::Duration;

use futures::{StreamExt, stream};
use lsp_types::{Diagnostic, TextDocumentIdentifier, Url};
use rustc_hash::{FxHashMap, FxHashSet};
use tokio::sync::watch;
use tower_lsp::jsonrpc::{Error, ErrorCode};

use crate::{
    progress::Progress,
    requests::diagnostics,
    server::Server,
    snapshot::{Snapshot, View},
};

const PAUSE: Duration = Duration::from_millis(150);
/// Later, each edit evicts.
const FILES_BETWEEN_EVICTIONS: usize = 16;

pub(crate) async fn run(server: Server, mut changes: watch::Receiver<u64>) {
    let mut publisher = Publisher {
        server,
        reports: FxHashMap::default(),
        shown: 0,
        is_first_check: true,
        progress: None,
    };
    while changes.changed().await.is_ok() {
        loop {
            let rearrangements = *changes.borrow_and_update();
            tokio::select! {
                biased;
                _ = changes.changed() => {}
                () = publisher.round(rearrangements) => break,
            }
        }
    }
}

struct Publisher {
    server: Server,
    /// The last of each file. One that is closed and has no diagnostics has none.
    reports: FxHashMap<Url, Report>,
    /// The count of rearrangements when the client last redrew its hints, lenses and colours.
    shown: u64,
    is_first_check: bool,
    progress: Option<Progress>,
}

#[derive(Clone, Default, PartialEq)]
struct Report {
    /// Of an open document.
    version: Option<i32>,
    diagnostics: Vec<Diagnostic>,
}

impl Publisher {
    async fn round(&mut self, rearrangements: u64) {
        let open = Vec::from_iter(self.server.session().snapshot().documents.keys().rev().cloned());
        for uri in &open {
            let is_new = self.reports.get(uri).is_none_or(|it| it.version.is_none());
            let document = uri.clone();
            let check = move |snapshot: &Snapshot| Ok(check_open(snapshot, &document, is_new));
            let report = self.server.read(check).await;
            self.publish(uri, report.unwrap_or_else(failed)).await;
        }
        let manifests = self.check_manifests().await;
        let closed = closed_files(&self.server.session().snapshot());
        let current: FxHashSet<_> = open.iter().chain(&closed).chain(&manifests).collect();
        for uri in Vec::from_iter(self.reports.keys().filter(|it| !current.contains(it)).cloned()) {
            self.publish(&uri, Report::default()).await;
        }

        if !self.is_first_check {
            tokio::time::sleep(PAUSE).await;
        }
        if std::mem::replace(&mut self.shown, rearrangements) != rearrangements || open.len() > 1 {
            self.ask_to_redraw();
        }
        self.check_closed(closed).await;
    }

    async fn check_manifests(&mut self) -> Vec<Url> {
        let (manifests, encoding) = {
            let mut session = self.server.session();
            (session.package_warnings(), session.features.encoding)
        };
        let mut uris = Vec::new();
        for (path, warnings) in manifests {
            let Ok(uri) = Url::from_file_path(path) else { continue };
            let diagnostics =
                warnings.iter().map(|it| diagnostics::of_manifest(it, encoding)).collect();
            self.publish(&uri, Report { version: None, diagnostics }).await;
            uris.push(uri);
        }
        uris
    }

    async fn check_closed(&mut self, files: Vec<Url>) {
        let total = files.len();
        if self.is_first_check && total > 0 && self.server.session().features.progress {
            self.progress.get_or_insert_with(|| Progress::begin(&self.server.client, "Checking"));
        }
        let server = self.server.clone();
        let checks = stream::iter(files).map(|uri| {
            let (server, document) = (server.clone(), TextDocumentIdentifier::new(uri.clone()));
            async move { (uri, server.answer(document, |view, _| Ok(diagnostics::all(view))).await) }
        });
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let mut checks = checks.buffer_unordered(cores).enumerate();
        while let Some((index, (uri, checked))) = checks.next().await {
            match checked {
                Ok(diagnostics) => self.publish(&uri, Report { version: None, diagnostics }).await,
                Err(bug) if bug.code == ErrorCode::InternalError => {
                    self.publish(&uri, failed(bug)).await
                }
                // The file has changed or gone, so another round is coming.
                Err(_) => {}
            }
            if self.is_first_check && (index + 1) % FILES_BETWEEN_EVICTIONS == 0 {
                self.server.session().evict();
            }
            self.progress.iter().for_each(|it| it.report(index + 1, total));
        }
        (self.is_first_check, self.progress) = (false, None);
    }

    async fn publish(&mut self, uri: &Url, report: Report) {
        let old = self.reports.get(uri).cloned().unwrap_or_default();
        if old == report {
            return;
        }
        let client = self.server.client.clone();
        let is_pulled =
            report.version.is_some() && self.server.session().features.pulls_diagnostics;
        if !is_pulled {
            client
                .publish_diagnostics(uri.clone(), report.diagnostics.clone(), report.version)
                .await;
        } else if old.version.is_none() && !old.diagnostics.is_empty() {
            // What was pushed while it was closed would now be shown twice.
            client.publish_diagnostics(uri.clone(), Vec::new(), report.version).await;
        } else if old.version == report.version {
            tokio::spawn(async move { client.workspace_diagnostic_refresh().await });
        }
        match report == Report::default() {
            true => self.reports.remove(uri),
            false => self.reports.insert(uri.clone(), report),
        };
    }

    fn ask_to_redraw(&self) {
        let (client, features) =
            (self.server.client.clone(), self.server.session().features.clone());
        // In a task of their own, since tower-lsp panics if a request to the client is dropped.
        tokio::spawn(async move {
            if features.refreshes_tokens {
                _ = client.semantic_tokens_refresh().await;
            }
            if features.refreshes_hints {
                _ = client.inlay_hint_refresh().await;
            }
            if features.refreshes_lenses {
                _ = client.code_lens_refresh().await;
            }
        });
    }
}

/// The files that get diagnostics without being open.
fn closed_files(snapshot: &Snapshot) -> Vec<Url> {
    let files = snapshot.workspace.iter().filter(|_| snapshot.options.check_workspace);
    let files = files.filter_map(|&file| snapshot.identify(file));
    files.filter(|(_, version)| version.is_none()).map(|(uri, _)| uri).collect()
}

fn check_open(snapshot: &Snapshot, uri: &Url, is_new: bool) -> Report {
    let Some(document) = snapshot.documents.get(uri) else { return Report::default() };
    let diagnostics = match &document.file {
        &Ok(file) => {
            if is_new {
                haldi_semantics::read_imports_in_parallel(&snapshot.db, file);
            }
            diagnostics::all(View { snapshot, file })
        }
        Err(refusal) => vec![diagnostics::of_failure(refusal)],
    };
    Report { version: Some(document.version), diagnostics }
}

fn failed(error: Error) -> Report {
    Report { version: None, diagnostics: vec![diagnostics::of_failure(&error)] }
}
