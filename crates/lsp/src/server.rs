//! Runs analysis on snapshots of the session, off the thread that reads messages.

use std::{
    panic::{AssertUnwindSafe, catch_unwind},
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use haldi_project::Settings;
use lsp_types::{MessageType, Url};
use salsa::{CancellationToken, Cancelled, Database};
use serde_json::Value;
use tokio::sync::watch;
use tower_lsp::{
    Client,
    jsonrpc::{Error, Result},
};

use crate::{
    error,
    options::{self, Options},
    session::Session,
    snapshot::{Snapshot, View},
};

#[derive(Clone)]
pub(crate) struct Server {
    pub(crate) client: Client,
    session: Arc<Mutex<Session>>,
    /// Counts the changes that are not edits to a document, and is touched by every change.
    pub(crate) changes: watch::Sender<u64>,
}

/// The parameters of a request about one document.
pub(crate) trait DocumentRequest: Send + Sync + 'static {
    /// Whether the answer draws on the modules that the document could import.
    const NEEDS_MODULES: bool = false;

    fn uri(&self) -> &Url;
}

impl Server {
    pub(crate) fn new(client: Client, settings: Settings) -> Server {
        let session = Arc::new(Mutex::new(Session::new(settings)));
        Server { client, session, changes: watch::Sender::new(0) }
    }

    pub(crate) fn session(&self) -> MutexGuard<'_, Session> {
        self.session.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Changes a document.
    pub(crate) fn edit(&self, edit: impl FnOnce(&mut Session)) {
        edit(&mut self.session());
        self.changes.send_modify(|_| {});
    }

    /// Changes what is around the documents, after which all that the client shows may be stale.
    pub(crate) fn rearrange<T>(&self, change: impl FnOnce(&mut Session) -> T) -> T {
        let result = change(&mut self.session());
        self.changes.send_modify(|count| *count += 1);
        result
    }

    /// Settings that cannot be read are reported, and leave the old ones in force.
    pub(crate) async fn configure(&self, value: &Value) {
        let configure = |options| self.rearrange(|session| session.configure(options));
        if let Err(cause) = Options::parse(value).and_then(configure) {
            let message = format!("Haldi ignores its settings: {cause}");
            self.client.show_message(MessageType::WARNING, message).await;
        }
    }

    pub(crate) fn fetch_configuration(&self) {
        let server = self.clone();
        tokio::spawn(async move {
            let section = Some(options::SECTION.into());
            let items = vec![lsp_types::ConfigurationItem { scope_uri: None, section }];
            let values = server.client.configuration(items).await.unwrap_or_default();
            if let Some(value) = values.first().filter(|it| !it.is_null()) {
                server.configure(value).await;
            }
        });
    }

    /// A document in another language than Curry gets the empty answer.
    pub(crate) async fn answer<P: DocumentRequest, T: Default + Send + 'static>(
        &self,
        params: P,
        handler: impl Fn(View<'_>, &P) -> Result<T> + Send + Clone + 'static,
    ) -> Result<T> {
        self.answer_in_any_language(params, move |view, params| {
            if view.is_curry() { handler(view, params) } else { Ok(T::default()) }
        })
        .await
    }

    /// Answers from the session as it is when this is first polled, or fails if the document
    /// changes meanwhile.
    pub(crate) async fn answer_in_any_language<P: DocumentRequest, T: Send + 'static>(
        &self,
        params: P,
        handler: impl Fn(View<'_>, &P) -> Result<T> + Send + Clone + 'static,
    ) -> Result<T> {
        let params = Arc::new(params);
        let mut asked_of = None;
        loop {
            let attempt = {
                let mut session = self.session();
                let file = session.file(params.uri())?;
                if P::NEEDS_MODULES {
                    session.load_importable(file);
                }
                let snapshot = session.snapshot();
                let text = file.text(&snapshot.db);
                if asked_of.get_or_insert_with(|| text.clone()) != text {
                    return Err(Error::content_modified());
                }
                let (params, handler) = (params.clone(), handler.clone());
                analyse(snapshot, move |snapshot| handler(View { snapshot, file }, &params))
            };
            if let Some(answer) = attempt.await {
                return answer;
            }
        }
    }

    /// Answers a question about no document in particular.
    pub(crate) async fn read<T: Send + 'static>(
        &self,
        query: impl Fn(&Snapshot) -> Result<T> + Send + Clone + 'static,
    ) -> Result<T> {
        loop {
            let snapshot = self.session().snapshot();
            if let Some(answer) = analyse(snapshot, query.clone()).await {
                return answer;
            }
        }
    }
}

/// Starts a query at once. Gives `None` if a change cancels it, and cancels it if dropped.
fn analyse<T: Send + 'static>(
    snapshot: Snapshot,
    query: impl FnOnce(&Snapshot) -> Result<T> + Send + 'static,
) -> impl Future<Output = Option<Result<T>>> {
    struct CancelOnDrop(CancellationToken);

    impl Drop for CancelOnDrop {
        fn drop(&mut self) {
            self.0.cancel();
        }
    }

    let guard = CancelOnDrop(snapshot.db.cancellation_token());
    let task =
        tokio::task::spawn_blocking(move || catch_unwind(AssertUnwindSafe(|| query(&snapshot))));
    async move {
        let _guard = guard;
        match task.await {
            Ok(Ok(answer)) => Some(answer),
            // If another thread's query panicked, trying again makes the panic this one's own.
            Ok(Err(payload)) if payload.is::<Cancelled>() => None,
            Ok(Err(payload)) => Some(Err(error::panicked(&*payload))),
            Err(_) => Some(Err(Error::request_cancelled())),
        }
    }
}

#[cfg(test)]
mod tests {
    use lsp_types::{
        Position, TextDocumentIdentifier, TextDocumentItem, TextDocumentPositionParams,
    };
    use tower_lsp::jsonrpc::ErrorCode;

    use super::*;

    fn uri(name: &str) -> Url {
        Url::parse(&format!("untitled:{name}")).unwrap()
    }

    fn open(server: &Server, name: &str, text: &str) {
        let item = TextDocumentItem::new(uri(name), "curry".into(), 1, text.into());
        server.edit(|session| session.open(item));
    }

    /// Starts a request about `A` that runs until `edited` has been changed.
    async fn answer_across_an_edit(edited: &str) -> Result<()> {
        let (service, _socket) = crate::routes::service(Settings::default());
        let server = service.inner();
        open(server, "A", "before = 1");
        open(server, "B", "before = 1");
        let about = TextDocumentIdentifier::new(uri("A"));
        let mut answer = Box::pin(server.answer(
            TextDocumentPositionParams::new(about, Position::default()),
            |view, _| {
                while view.workspace.iter().all(|it| it.text(&view.db).starts_with("before")) {
                    view.db.unwind_if_revision_cancelled();
                    std::thread::yield_now();
                }
                Ok(())
            },
        ));
        assert!(futures::poll!(&mut answer).is_pending());
        open(server, edited, "after = 1");
        answer.await
    }

    #[tokio::test]
    async fn an_edit_cancels_a_request_and_one_elsewhere_restarts_it() {
        assert_eq!(answer_across_an_edit("A").await, Err(Error::content_modified()));
        assert_eq!(answer_across_an_edit("B").await, Ok(()));
    }

    #[tokio::test]
    async fn a_panic_in_analysis_is_an_error_and_the_session_lives_on() {
        let (service, _socket) = crate::routes::service(Settings::default());
        let server = service.inner();
        let error = server.read::<()>(|_| panic!("broken")).await.unwrap_err();
        assert_eq!(
            (error.code, &*error.message),
            (ErrorCode::InternalError, "this is a bug in Haldi: broken")
        );
        open(server, "A", "f = 1");
        assert_eq!(server.read(|it| Ok(it.workspace.len())).await, Ok(1));
    }
}
