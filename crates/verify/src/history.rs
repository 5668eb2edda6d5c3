//! The latest events, kept for reports.

use std::{collections::VecDeque, sync::Arc};

use crate::{Event, Site, ThreadId};

/// Full chunks are shared between copies, so a copy costs at most this many events.
const CHUNK: usize = 16;

/// An event's place in the run and in the source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Stamp {
    /// From 1. Before the first event it is 0.
    pub(crate) number: u64,
    pub(crate) thread: ThreadId,
    pub(crate) site: Option<Site>,
}

#[derive(Clone)]
pub(crate) struct History {
    limit: usize,
    chunks: VecDeque<Arc<Vec<Event>>>,
    newest: Vec<Event>,
    last: Stamp,
}

impl History {
    pub(crate) fn new(limit: usize) -> History {
        let (chunks, newest) = Default::default();
        History { limit: limit.max(1), chunks, newest, last: Stamp::default() }
    }

    pub(crate) fn last(&self) -> Stamp {
        self.last
    }

    /// The stamp that `event` gets when it is pushed.
    pub(crate) fn stamp(&self, event: &Event) -> Stamp {
        Stamp { number: self.last.number + 1, thread: event.thread, site: event.site }
    }

    pub(crate) fn push(&mut self, event: Event) {
        self.last = self.stamp(&event);
        if self.newest.len() == CHUNK {
            self.start_chunk();
        }
        self.newest.push(event);
    }

    fn start_chunk(&mut self) {
        let is_full = self.chunks.len() * CHUNK >= self.limit;
        let mut chunk = is_full.then(|| self.chunks.pop_front()).flatten().unwrap_or_default();
        match Arc::get_mut(&mut chunk) {
            Some(recycled) => {
                recycled.clear();
                std::mem::swap(recycled, &mut self.newest);
            }
            None => chunk = Arc::new(std::mem::take(&mut self.newest)),
        }
        self.chunks.push_back(chunk);
    }

    /// The events from number `first` on, as far as they are kept, with their numbers.
    pub(crate) fn since(&self, first: u64) -> Vec<(u64, Event)> {
        let events = self.chunks.iter().flat_map(|chunk| chunk.iter()).chain(&self.newest);
        let numbered = (first.max(1)..=self.last.number).rev().zip(events.rev().cloned());
        let mut kept: Vec<_> = numbered.take(self.limit).collect();
        kept.reverse();
        kept
    }
}
