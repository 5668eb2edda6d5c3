//! The Debug Adapter Protocol, over `haldi-debugger`.
//!
//! Messages are framed on tokio. The debugger has a thread of its own, and looks for requests
//! between the slices of a motion, which is how a pause gets through.
//!
//! **Invariant:** every request gets exactly one response, whatever is wrong with it.

mod adapter;
mod brick;
mod requests;
mod sources;
mod stops;
mod wire;

use std::{io, sync::mpsc, thread};

use haldi_framing::Reader;
use haldi_project::Settings;
use tokio::io::{AsyncRead, AsyncWrite};

use crate::{adapter::Adapter, wire::Outbox};

/// Only reserved. The front end recurses on the nesting of a program.
const STACK_BYTES: usize = 256 << 20;

/// How many messages may wait for a slow client before the program has to wait too.
const UNSENT_MESSAGES: usize = 256;

/// Serves one session, until the client disconnects or closes the input.
pub fn serve_stdio(settings: Settings) -> io::Result<()> {
    let runtime = tokio::runtime::Builder::new_current_thread().build()?;
    let result = runtime.block_on(serve(tokio::io::stdin(), tokio::io::stdout(), settings));
    // A thread may be blocked on standard input, which the client need never close.
    runtime.shutdown_background();
    result
}

async fn serve(
    input: impl AsyncRead + Unpin,
    mut output: impl AsyncWrite + Unpin,
    settings: Settings,
) -> io::Result<()> {
    let mut reader = Reader::new(input, settings.limits.message_bytes);
    let (requests, inbox) = mpsc::channel();
    let (messages, mut unsent) = tokio::sync::mpsc::channel(UNSENT_MESSAGES);
    let adapter = move || Adapter::new(settings, Outbox::new(messages)).run(&inbox);
    thread::Builder::new().name("debugger".into()).stack_size(STACK_BYTES).spawn(adapter)?;
    let mut requests = Some(requests);
    loop {
        tokio::select! {
            message = reader.read(), if requests.is_some() => match (message?, &requests) {
                (Some(message), Some(requests)) => _ = requests.send(message.map_err(|it| it.to_string())),
                _ => requests = None,
            },
            message = unsent.recv() => match message {
                Some(message) => haldi_framing::write(&mut output, &message).await?,
                None => return Ok(()),
            },
        }
    }
}
