//! Results that go straight to text.
//!
//! tower-lsp makes a tree of JSON values of every result. For a long list of completions, that
//! takes longer than finding them.

use std::cell::Cell;

use serde::Serialize;
use tower_lsp::jsonrpc::{Error, Id, Result};

tokio::task_local! {
    static RESULT: Cell<Option<Verbatim>>;
}

/// A result as JSON.
pub(crate) struct Verbatim(String);

impl Default for Verbatim {
    fn default() -> Self {
        Verbatim("null".into())
    }
}

impl Verbatim {
    pub(crate) fn of(result: &impl Serialize) -> Result<Verbatim> {
        serde_json::to_string(result).map(Verbatim).map_err(|_| Error::internal_error())
    }

    /// Ends a handler. The client gets this in place of the empty result.
    pub(crate) fn instead<T>(self) -> Result<Option<T>> {
        RESULT.try_with(|it| it.set(Some(self))).map_err(|_| Error::internal_error())?;
        Ok(None)
    }

    /// Runs a handler, and gives the result that it ended with, if any.
    pub(crate) async fn left_by<T>(handler: impl Future<Output = T>) -> (T, Option<Verbatim>) {
        RESULT.scope(Cell::new(None), async { (handler.await, RESULT.with(Cell::take)) }).await
    }

    pub(crate) fn into_response(self, id: &Id) -> String {
        format!(r#"{{"jsonrpc":"2.0","result":{},"id":{}}}"#, self.0, serde_json::json!(id))
    }
}
