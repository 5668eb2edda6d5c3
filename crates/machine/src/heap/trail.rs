//! The trail, and the tree of forks along which the heap moves from one branch to another.
//!
//! The heap always shows one branch. An entry of the trail holds the word that its target does not
//! hold at present, so undoing and redoing are the same swap. Leaving a fork that still has open
//! branches keeps its entries for the way back; depth-first search never does that.

use super::{Heap, slot_of};
use crate::word::Word;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct ForkId(u32);

#[derive(Debug, Clone, Copy)]
pub(super) struct Entry {
    pub(super) target: Word,
    pub(super) other: Word,
}

#[derive(Debug, Clone)]
pub(super) struct Fork {
    parent: Option<ForkId>,
    /// Its index in the path, whenever it is on it.
    depth: usize,
    /// Open branches and child forks.
    users: usize,
    /// The updates between its parent and it, while it is off the path.
    pub(super) saved: Vec<Entry>,
}

/// A fork between the root and the current branch.
#[derive(Debug, Clone, Copy)]
pub(super) struct Ancestor {
    fork: ForkId,
    /// The length of the trail at the fork.
    pub(super) mark: usize,
    /// What lies below this address is shared with other branches.
    pub(super) shared: usize,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Trail {
    pub(super) entries: Vec<Entry>,
    pub(super) path: Vec<Ancestor>,
    pub(super) forks: Vec<Fork>,
    unused: Vec<ForkId>,
    /// The entries below this index were there at the last collection.
    pub(super) settled: usize,
    /// The indices of the forks that saved entries since then.
    pub(super) unsettled_forks: Vec<usize>,
}

impl Trail {
    pub(super) fn record(&mut self, target: Word, other: Word) {
        if !self.path.is_empty() {
            self.entries.push(Entry { target, other });
        }
    }

    fn fork(&mut self, id: ForkId) -> &mut Fork {
        &mut self.forks[id.0 as usize]
    }

    fn is_on_path(&self, id: ForkId) -> bool {
        self.path.get(self.forks[id.0 as usize].depth).is_some_and(|ancestor| ancestor.fork == id)
    }

    /// Forgets a fork that has no users, and returns its parent.
    fn free(&mut self, id: ForkId) -> Option<ForkId> {
        self.unused.push(id);
        self.fork(id).saved = Vec::new();
        let parent = self.fork(id).parent?;
        self.fork(parent).users -= 1;
        Some(parent)
    }

    fn truncate(&mut self, length: usize) {
        self.entries.truncate(length);
        self.settled = self.settled.min(length);
    }
}

impl Heap {
    /// Marks the present state as one that `branches` branches will start from. Each of them must
    /// later [`Heap::return_to`] the fork or [`Heap::abandon`] it.
    pub(crate) fn fork(&mut self, branches: usize) -> ForkId {
        let trail = &mut self.trail;
        // If nothing has changed since the last fork, a second would only deepen the tree.
        if let Some(last) = trail.path.last_mut().filter(|it| it.mark == trail.entries.len()) {
            (last.shared, self.barrier) = (self.words.len(), self.words.len());
            trail.forks[last.fork.0 as usize].users += branches;
            return last.fork;
        }
        let parent = trail.path.last().map(|ancestor| ancestor.fork);
        if let Some(parent) = parent {
            trail.fork(parent).users += 1;
        }
        let fork = Fork { parent, depth: trail.path.len(), users: branches, saved: Vec::new() };
        let id = trail.unused.pop().unwrap_or(ForkId(trail.forks.len() as u32));
        match trail.forks.get_mut(id.0 as usize) {
            Some(unused) => *unused = fork,
            None => trail.forks.push(fork),
        }
        self.descend(id);
        id
    }

    fn descend(&mut self, fork: ForkId) {
        self.barrier = self.words.len();
        let mark = self.trail.entries.len();
        self.trail.path.push(Ancestor { fork, mark, shared: self.barrier });
    }

    /// Gives up the current branch, and puts the heap as it was at the fork.
    pub(crate) fn return_to(&mut self, fork: ForkId) {
        let mut way_down = Vec::new();
        let mut common = fork;
        while !self.trail.is_on_path(common) {
            way_down.push(common);
            common = self.trail.fork(common).parent.expect("the root fork stays on the path");
        }
        self.ascend_to(common);
        for fork in way_down.into_iter().rev() {
            let (start, saved) = (self.trail.entries.len(), &mut self.trail.fork(fork).saved);
            let saved = std::mem::take(saved);
            self.trail.entries.extend(saved);
            self.redo(start);
            self.descend(fork);
        }
        self.abandon(fork);
    }

    fn ascend_to(&mut self, common: ForkId) {
        let mut left: Option<ForkId> = None;
        while let Some(&Ancestor { fork, mark, .. }) = self.trail.path.last() {
            self.undo(mark);
            let trail = &mut self.trail;
            match left {
                Some(left) if trail.fork(left).users == 0 => drop(trail.free(left)),
                Some(left) => {
                    trail.fork(left).saved = trail.entries[mark..].to_vec();
                    trail.unsettled_forks.push(left.0 as usize);
                }
                None => {}
            }
            trail.truncate(mark);
            if fork == common {
                return;
            }
            left = trail.path.pop().map(|ancestor| ancestor.fork);
        }
    }

    /// Says that one of the fork's branches will not start from it any more.
    pub(crate) fn abandon(&mut self, fork: ForkId) {
        let trail = &mut self.trail;
        trail.fork(fork).users -= 1;
        let mut next = Some(fork);
        while let Some(id) = next.filter(|&id| !trail.is_on_path(id) && trail.fork(id).users == 0) {
            next = trail.free(id);
        }
        while let Some(&last) = trail.path.last()
            && trail.fork(last.fork).users == 0
        {
            trail.path.pop();
            trail.free(last.fork);
        }
        if trail.path.is_empty() {
            trail.truncate(0);
        }
        self.barrier = trail.path.last().map_or(0, |last| last.shared).max(self.old);
    }

    pub(super) fn undo(&mut self, from: usize) {
        (from..self.trail.entries.len()).rev().for_each(|index| self.swap(index));
    }

    pub(super) fn redo(&mut self, from: usize) {
        (from..self.trail.entries.len()).for_each(|index| self.swap(index));
    }

    fn swap(&mut self, index: usize) {
        let entry = &mut self.trail.entries[index];
        let slot = slot_of(entry.target);
        std::mem::swap(&mut entry.other, &mut self.words[slot]);
        self.remember(slot);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::word::Kind;

    #[test]
    fn forks_with_no_update_between_them_are_one() {
        let mut heap = Heap::new(1 << 20, 1 << 10);
        let first = heap.fork(1);
        let cell = heap.cell(Kind::Blackhole, 0, []);
        assert_eq!(heap.fork(2), first);

        heap.update(cell, Word::TRUE);
        assert_ne!(heap.fork(1), first);
        heap.return_to(first);
        assert_eq!(heap.resolve(cell), cell);
    }
}
