//! A thread with room for deeply nested programs.

use std::{
    panic,
    thread::{self, Builder},
};

use haldi_semantics::STACK_BYTES;

use crate::exit::{Exit, Failure, Outcome};

pub(crate) fn on_big_stack<T: Send>(work: impl FnOnce() -> Outcome<T> + Send) -> Outcome<T> {
    thread::scope(|scope| match Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work) {
        Ok(thread) => thread.join().unwrap_or_else(|payload| panic::resume_unwind(payload)),
        Err(error) => Err(Failure::new(Exit::LimitReached, format!("out of memory: {error}"))),
    })
}
