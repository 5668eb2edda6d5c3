//! Queries on all cores.

use std::{
    panic,
    sync::atomic::{AtomicUsize, Ordering},
    thread::{self, Builder, ScopedJoinHandle},
};

use crate::{
    Database, Db, SourceFile, module_items, transitive_imports,
    types::{instance_names, instance_sources},
};

/// Room for deeply nested programs. A page counts as memory only once it is touched, but all of
/// them count against `ulimit -v`.
pub const STACK_BYTES: usize = 64 << 20;

/// Reads what checking a file needs of the modules that it depends on, if those are many.
pub fn read_imports_in_parallel(db: &dyn Db, file: SourceFile) {
    const FEWEST: usize = 16;
    let imports = transitive_imports(db, file);
    if imports.len() >= FEWEST {
        map_in_parallel(db, imports, |db, &import| _ = instance_names(db, import));
        map_in_parallel(db, &instance_sources(db, file).near, |db, &it| _ = module_items(db, it));
    }
}

/// Runs a query for each item, on all cores, and keeps the order. No query may call this, since the
/// other threads could wait for that query.
pub fn map_in_parallel<T: Sync, R: Send>(
    db: &dyn Db,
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
        let helpers: Vec<_> = (1..threads).map_while(|_| spawn(db.snapshot())).collect();
        let mut results = work(&db.snapshot());
        results.extend(helpers.into_iter().flat_map(join));
        results
    });
    results.sort_unstable_by_key(|&(at, _)| at);
    results.into_iter().map(|(_, result)| result).collect()
}

/// A cancellation is a panic, and must stay the same one.
fn join<T>(thread: ScopedJoinHandle<'_, T>) -> T {
    thread.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
}
