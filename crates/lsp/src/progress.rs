//! A progress bar in the editor.

use std::sync::atomic::{AtomicI32, Ordering};

use lsp_types::{notification, request::WorkDoneProgressCreate, *};
use tokio::sync::watch;
use tower_lsp::Client;

/// Ends when it is dropped.
pub(crate) struct Progress {
    /// How much is done, and of how much.
    state: watch::Sender<(usize, usize)>,
}

impl Progress {
    /// The work does not wait for the client, which may be slow to agree or may never answer.
    pub(crate) fn begin(client: &Client, title: &'static str) -> Progress {
        let (state, changes) = watch::channel((0, 0));
        tokio::spawn(show(client.clone(), title, changes));
        Progress { state }
    }

    pub(crate) fn report(&self, done: usize, total: usize) {
        self.state.send_replace((done, total));
    }
}

async fn show(client: Client, title: &str, mut changes: watch::Receiver<(usize, usize)>) {
    static TOKENS: AtomicI32 = AtomicI32::new(0);
    let token = ProgressToken::String(format!("haldi/{}", TOKENS.fetch_add(1, Ordering::Relaxed)));
    let create = WorkDoneProgressCreateParams { token: token.clone() };
    if client.send_request::<WorkDoneProgressCreate>(create).await.is_err() {
        return;
    }
    let send = |progress| {
        let value = ProgressParamsValue::WorkDone(progress);
        client.send_notification::<notification::Progress>(ProgressParams {
            token: token.clone(),
            value,
        })
    };
    let begin =
        WorkDoneProgressBegin { title: title.into(), percentage: Some(0), ..Default::default() };
    send(WorkDoneProgress::Begin(begin)).await;
    while changes.changed().await.is_ok() {
        let (done, total) = *changes.borrow_and_update();
        send(WorkDoneProgress::Report(WorkDoneProgressReport {
            message: Some(format!("{done}/{total}")),
            percentage: (100 * done).checked_div(total).map(|it| it as u32),
            cancellable: None,
        }))
        .await;
    }
    send(WorkDoneProgress::End(WorkDoneProgressEnd::default())).await;
}
