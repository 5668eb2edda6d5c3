//! Carries messages between a byte stream and tower-lsp's service.
//!
//! tower-lsp's own loop stops at the first malformed message, has no limit on a message's size, and
//! waits for the input to close after `exit`. This one has none of those faults.
//!
//! **Invariant:** handlers start in the order of their messages. A notification is handled to its
//! end, and a request up to its first `.await`, before the next message is read.

use std::{io, panic::AssertUnwindSafe, task::Poll, time::Duration};

use futures::{FutureExt, SinkExt, StreamExt};
use haldi_framing::{Malformed, Reader};
use serde_json::{Value, json};
use tokio::{
    io::{AsyncRead, AsyncWrite},
    sync::mpsc,
    task::JoinSet,
};
use tower_lsp::{
    ClientSocket, LanguageServer, LspService,
    jsonrpc::{Error, ErrorCode, Id, Request, Response},
};
use tower_service::Service;

use crate::{Ending, error, verbatim::Verbatim};

/// How many messages may wait for a client that is slow to read.
const OUTBOX_SIZE: usize = 256;
/// How long the requests that are running at the end may take to be answered.
const GRACE: Duration = Duration::from_secs(5);

pub(crate) async fn serve(
    mut input: Reader<impl AsyncRead + Unpin>,
    output: impl AsyncWrite + Unpin + Send + 'static,
    (mut service, socket): (LspService<impl LanguageServer>, ClientSocket),
) -> io::Result<Ending> {
    let (mut to_client, mut from_client) = socket.split();
    let (outbox, queue) = mpsc::channel(OUTBOX_SIZE);
    let writer = tokio::spawn(write_all(queue, output));
    let forwarder = tokio::spawn({
        let outbox = outbox.clone();
        async move {
            while let Some(message) = to_client.next().await {
                _ = outbox.send(Outgoing::Request(message)).await;
            }
        }
    });

    let mut in_flight = JoinSet::new();
    let mut ending = Ending::Abrupt;
    while let Some(message) = input.read().await? {
        let request = match classify(message) {
            Incoming::Request(request) => request,
            Incoming::Response(response) => {
                _ = from_client.send(response).await;
                continue;
            }
            Incoming::Invalid(reply) => {
                _ = outbox.send(Outgoing::Response(reply)).await;
                continue;
            }
        };
        match request.method() {
            "exit" => break,
            "shutdown" => ending = Ending::Orderly,
            _ => {}
        }
        let may_overlap = request.id().is_some() && request.method() != "initialize";
        let mut handler = handle(&mut service, request, outbox.clone()).boxed();
        if !may_overlap {
            handler.await;
        } else if futures::poll!(&mut handler) == Poll::Pending {
            in_flight.spawn(handler);
        }
        while in_flight.try_join_next().is_some() {}
    }

    _ = tokio::time::timeout(GRACE, async { while in_flight.join_next().await.is_some() {} }).await;
    in_flight.shutdown().await;
    forwarder.abort();
    drop(outbox);
    writer.await??;
    Ok(ending)
}

async fn write_all(
    mut queue: mpsc::Receiver<Outgoing>,
    mut output: impl AsyncWrite + Unpin,
) -> io::Result<()> {
    while let Some(message) = queue.recv().await {
        match message {
            Outgoing::Request(request) => haldi_framing::write(&mut output, &request).await?,
            Outgoing::Response(response) => haldi_framing::write(&mut output, &response).await?,
            Outgoing::Text(text) => haldi_framing::write_text(&mut output, &text).await?,
        }
    }
    Ok(())
}

/// Runs a handler. Whatever it does, a request gets exactly one reply.
fn handle<S: LanguageServer>(
    service: &mut LspService<S>,
    request: Request,
    outbox: mpsc::Sender<Outgoing>,
) -> impl Future<Output = ()> + use<S> {
    let id = request.id().cloned();
    let handler = AssertUnwindSafe(service.call(request)).catch_unwind();
    async move {
        let (outcome, verbatim) = Verbatim::left_by(handler).await;
        let Some(id) = id else { return };
        if let Some(result) = verbatim {
            _ = outbox.send(Outgoing::Text(result.into_response(&id))).await;
            return;
        }
        let reply = match outcome {
            Ok(Ok(Some(reply))) => reply,
            // tower-lsp leaves an unknown request that starts with `$/` unanswered.
            Ok(_) => Response::from_error(id, Error::method_not_found()),
            Err(panic) => Response::from_error(id, error::panicked(&*panic)),
        };
        _ = outbox.send(Outgoing::Response(reply)).await;
    }
}

enum Outgoing {
    Request(Request),
    Response(Response),
    Text(String),
}

enum Incoming {
    /// A request or a notification.
    Request(Request),
    Response(Response),
    /// The reply to something that is neither.
    Invalid(Response),
}

fn classify(message: Result<Value, Malformed>) -> Incoming {
    let invalid = |id, code, cause: String| {
        tracing::warn!("malformed message: {cause}");
        Incoming::Invalid(Response::from_error(id, error::new(code, cause)))
    };
    let mut message = match message {
        Ok(message) => message,
        Err(cause) => return invalid(Id::Null, ErrorCode::ParseError, cause.to_string()),
    };
    let id = serde_json::from_value(message["id"].clone()).unwrap_or(Id::Null);
    let parsed = if message.get("method").is_some() {
        mend(&mut message);
        serde_json::from_value(message).map(Incoming::Request)
    } else if message.get("result").or(message.get("error")).is_some() {
        serde_json::from_value(message).map(Incoming::Response)
    } else {
        let cause = "a message is an object with a `method`, a `result` or an `error`";
        return invalid(id, ErrorCode::InvalidRequest, cause.into());
    };
    parsed.unwrap_or_else(|cause| invalid(id, ErrorCode::InvalidRequest, cause.to_string()))
}

/// Rewrites what clients rightly send but tower-lsp and lsp-types would refuse or miss.
fn mend(message: &mut Value) {
    let Value::Object(fields) = message else { return };
    match fields["method"].as_str() {
        Some("shutdown") => _ = fields.remove("params"),
        Some("initialized") => _ = fields.insert("params".into(), json!({})),
        Some("initialize") => {
            // lsp-types 0.94 has this name in the singular.
            if let Some(Value::Object(it)) = message.pointer_mut("/params/capabilities/workspace")
                && let Some(diagnostics) = it.remove("diagnostics")
            {
                it.insert("diagnostic".into(), diagnostics);
            }
        }
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use lsp_types::*;
    use tower_lsp::jsonrpc::Result;

    use super::*;

    struct Faulty;

    #[tower_lsp::async_trait]
    impl LanguageServer for Faulty {
        async fn initialize(&self, _: InitializeParams) -> Result<InitializeResult> {
            Ok(InitializeResult::default())
        }

        async fn initialized(&self, _: InitializedParams) {
            panic!("in a notification")
        }

        async fn symbol(
            &self,
            params: WorkspaceSymbolParams,
        ) -> Result<Option<Vec<SymbolInformation>>> {
            assert!(params.query == "wait", "in a request");
            std::future::pending().await
        }

        async fn shutdown(&self) -> Result<()> {
            Ok(())
        }
    }

    #[tokio::test]
    async fn panics_and_cancellations_are_answered_as_errors() {
        let mut input = Vec::new();
        for mut message in [
            json!({ "id": 1, "method": "initialize", "params": { "capabilities": {} } }),
            json!({ "method": "initialized" }),
            json!({ "id": 2, "method": "workspace/symbol", "params": { "query": "panic" } }),
            json!({ "id": 3, "method": "workspace/symbol", "params": { "query": "wait" } }),
            json!({ "method": "$/cancelRequest", "params": { "id": 3 } }),
            json!({ "id": 4, "method": "shutdown" }),
        ] {
            message["jsonrpc"] = "2.0".into();
            haldi_framing::write(&mut input, &message).await.unwrap();
        }
        let (output, replies) = tokio::io::duplex(1 << 16);
        let ending = serve(Reader::new(&input[..], 1 << 16), output, LspService::new(|_| Faulty));
        assert_eq!(ending.await.unwrap(), Ending::Orderly);

        let (mut replies, mut errors) = (Reader::new(replies, 1 << 16), Vec::new());
        while let Some(Ok(reply)) = replies.read().await.unwrap() {
            errors.push(format!("{} {}", reply["id"], reply["error"]["message"]));
        }
        errors.sort();
        let bug = r#"2 "this is a bug in Haldi: in a request""#;
        assert_eq!(errors, ["1 null", bug, r#"3 "Canceled""#, "4 null"]);
    }
}
