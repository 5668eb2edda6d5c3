//! Compares open documents with their specifications, in the background.
//!
//! It starts when the user pauses, and any change stops it. It works on a copy, so an edit never
//! waits for it. A short pass shows most faults at once, and a longer one follows if there was more
//! to do.

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    time::{Duration, Instant},
};

use haldi_ide::{Budget, Finding, Sources, prepare_diagnosis};
use haldi_semantics::SourceFile;
use lsp_types::Url;
use tokio::sync::watch;

use crate::{server::Server, snapshot::Snapshot};

const PAUSE: Duration = Duration::from_millis(400);
/// The fuel of each pass, in steps of the machine.
const PASSES: [u64; 2] = [Budget::EDITOR, u64::MAX];

/// What is known of a document while its sources stay the same.
#[derive(Clone)]
pub(crate) struct Diagnosed {
    pub(crate) sources: Sources,
    pub(crate) findings: Vec<Finding>,
    /// The index of the pass that is still to be made, if any.
    next_pass: Option<usize>,
}

struct CancelOnDrop(Arc<AtomicBool>);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

pub(crate) async fn run(server: Server, mut changes: watch::Receiver<u64>) {
    while changes.changed().await.is_ok() {
        loop {
            tokio::select! {
                biased;
                _ = changes.changed() => {}
                () = next_pass(&server) => break,
            }
        }
    }
}

/// Storing the result counts as a change, which shows it and brings on the next pass.
async fn next_pass(server: &Server) {
    tokio::time::sleep(PAUSE).await;
    let prepare = |snapshot: &Snapshot| {
        Ok(due(snapshot).into_iter().find_map(|(pass, uri, file)| {
            let job = prepare_diagnosis(&snapshot.db, file)?;
            Some((pass, uri, Sources::of(&snapshot.db, file), job))
        }))
    };
    let Ok(Some((pass, uri, sources, job))) = server.read(prepare).await else { return };
    let patience = Duration::try_from_secs_f64(server.session().options.diagnosis.seconds).ok();
    let deadline = patience.and_then(|it| Instant::now().checked_add(it));
    let guard = CancelOnDrop(Arc::default());
    let is_cancelled = guard.0.clone();
    let work = tokio::task::spawn_blocking(move || {
        let is_cancelled = || is_cancelled.load(Ordering::Relaxed);
        let budget = Budget::new(PASSES[pass]).cancelled_by(&is_cancelled);
        let budget = deadline.into_iter().fold(budget, Budget::until);
        (job.run(&budget), budget.is_exhausted())
    });
    // A panic has been logged, and is not to be repeated until the text changes.
    let (findings, has_more) = work.await.unwrap_or_default();
    let next_pass = Some(pass + 1).filter(|&it| has_more && it < PASSES.len());
    server.rearrange(|session| session.remember(uri, Diagnosed { sources, findings, next_pass }));
}

/// The passes to be made: first ones first, and among those the document that was edited last.
fn due(snapshot: &Snapshot) -> Vec<(usize, Url, SourceFile)> {
    let documents = snapshot.documents.iter().rev().filter(|_| snapshot.options.diagnosis.enabled);
    let due = documents.filter_map(|(uri, document)| {
        let file = document.file.clone().ok()?;
        let pass = snapshot.diagnosed(file).map_or(Some(0), |it| it.next_pass)?;
        Some((pass, uri.clone(), file))
    });
    let mut due: Vec<_> = due.collect();
    due.sort_by_key(|(pass, ..)| *pass);
    due
}
