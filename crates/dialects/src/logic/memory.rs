//! Counting the memory that searches take, since branches share most of it.

use std::sync::{
    Arc,
    atomic::{AtomicUsize, Ordering},
};

static BYTES: AtomicUsize = AtomicUsize::new(0);

/// Of all searches in this process, checkpoints included.
pub(crate) fn bytes_in_use() -> usize {
    BYTES.load(Ordering::Relaxed)
}

/// Counts this many bytes for as long as it lives.
#[derive(Debug, Default)]
pub(crate) struct Meter(usize);

impl Meter {
    pub(crate) fn new(bytes: usize) -> Meter {
        BYTES.fetch_add(bytes, Ordering::Relaxed);
        Meter(bytes)
    }
}

impl Clone for Meter {
    fn clone(&self) -> Meter {
        Meter::new(self.0)
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        BYTES.fetch_sub(self.0, Ordering::Relaxed);
    }
}

/// A list that branches share, the newest item first.
pub(crate) struct Chain<T>(Option<Arc<Link<T>>>);

struct Link<T> {
    item: T,
    rest: Chain<T>,
    length: usize,
    _meter: Meter,
}

impl<T> Chain<T> {
    pub(crate) fn with(&self, item: T) -> Chain<T> {
        let (rest, length) = (self.clone(), self.len() + 1);
        let meter = Meter::new(size_of::<Link<T>>() + 2 * size_of::<usize>());
        Chain(Some(Arc::new(Link { item, rest, length, _meter: meter })))
    }

    pub(crate) fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |link| link.length)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &T> {
        std::iter::successors(self.0.as_deref(), |link| link.rest.0.as_deref()).map(|it| &it.item)
    }
}

impl<T> Default for Chain<T> {
    fn default() -> Self {
        Chain(None)
    }
}

impl<T> Clone for Chain<T> {
    fn clone(&self) -> Self {
        Chain(self.0.clone())
    }
}

impl<T> Drop for Chain<T> {
    fn drop(&mut self) {
        while let Some(mut link) = self.0.take().and_then(Arc::into_inner) {
            self.0 = link.rest.0.take();
        }
    }
}
