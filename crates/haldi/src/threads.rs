//! Threads with room for deeply nested programs.

use std::{
    panic,
    sync::atomic::{AtomicUsize, Ordering},
    thread::{self, Builder, ScopedJoinHandle},
};

use haldi_semantics::Database;

use crate::exit::{Exit, Failure, Outcome};

/// A page counts as memory only once it is touched, but all of them count against `ulimit -v`.
const STACK_BYTES: usize = 64 << 20;

pub(crate) fn on_big_stack<T: Send>(work: impl FnOnce() -> Outcome<T> + Send) -> Outcome<T> {
    thread::scope(|scope| match Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work) {
        Ok(thread) => join(thread),
        Err(error) => Err(Failure::new(Exit::LimitReached, format!("out of memory: {error}"))),
    })
}

/// Runs a query for each item, on all cores, and keeps the order.
pub(crate) fn map_in_parallel<T: Sync, R: Send>(
    db: &Database,
    items: &[T],
    query: impl Fn(&Database, &T) -> R + Sync,
) -> Vec<R> {
    let next = AtomicUsize::new(0);
    let work = |db: &Database| {
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        indices.map_while(|at| Some((at, query(db, items.get(at)?)))).collect::<Vec<_>>()
    };
    let threads = thread::available_parallelism().map_or(1, usize::from).min(items.len());
    let mut results = thread::scope(|scope| {
        let spawn = |db: Database| {
            Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, move || work(&db)).ok()
        };
        // If there is no memory for a helper, this thread does its share.
        let helpers: Vec<_> = (1..threads).map_while(|_| spawn(db.clone())).collect();
        let mut results = work(db);
        results.extend(helpers.into_iter().flat_map(join));
        results
    });
    results.sort_unstable_by_key(|&(at, _)| at);
    results.into_iter().map(|(_, result)| result).collect()
}

fn join<T>(thread: ScopedJoinHandle<'_, T>) -> T {
    thread.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
}
