//! The language server: `haldi-ide` behind the Language Server Protocol.
//!
//! [`transport`] reads messages in order. A notification changes the [`session`]; a request is
//! answered from a [`snapshot`] of it, on a thread of its own.
//!
//! **Invariants**
//! - This is the only crate that knows an LSP type, and it knows nothing of Curry.
//! - A change cancels all running analysis. A request whose own document did not change is then
//!   started again, so the client never notices.
//! - No message, and no panic in answering one, ends the server.

mod allocator;
mod cache;
mod capabilities;
mod commands;
mod convert;
mod diagnoser;
mod error;
mod line_index;
mod options;
mod progress;
mod publisher;
mod requests;
mod routes;
mod server;
mod session;
mod snapshot;
mod transport;
mod verbatim;

use std::io;

use haldi_framing::Reader;
use haldi_project::Settings;
use tokio::io::{AsyncRead, AsyncWrite};
use tracing::Level;

/// Only reserved: a page counts as memory once it is touched.
const STACK_BYTES: usize = 64 << 20;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    /// The client asked for a shutdown first.
    Orderly,
    Abrupt,
}

/// Serves one client on standard input and output. Its settings go on top of `settings`.
pub fn serve_stdio(settings: Settings) -> io::Result<Ending> {
    allocator::use_few_heaps();
    _ = tracing_subscriber::fmt().with_writer(io::stderr).with_max_level(Level::WARN).try_init();
    let mut runtime = tokio::runtime::Builder::new_multi_thread();
    let runtime = runtime.worker_threads(2).thread_stack_size(STACK_BYTES).enable_time().build()?;
    let ending = runtime.block_on(serve(tokio::io::stdin(), tokio::io::stdout(), settings));
    // A thread may be blocked on standard input, which the client need never close.
    runtime.shutdown_background();
    ending
}

async fn serve(
    input: impl AsyncRead + Unpin,
    output: impl AsyncWrite + Unpin + Send + 'static,
    settings: Settings,
) -> io::Result<Ending> {
    let input = Reader::new(input, settings.limits.message_bytes);
    transport::serve(input, output, routes::service(settings)).await
}
