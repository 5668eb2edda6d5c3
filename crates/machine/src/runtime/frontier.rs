//! The branches that are still open, and the order in which they run.
//!
//! Breadth-first order pays for moving across the tree, and keeps a whole level alive. So once its
//! queue is long, a fair search *dives*: it explores the next branch depth first for a while. A dive
//! that gets stuck leaves its branches to wait until the other ones are as deep. Stuck dives may cost
//! only as much as the rest of the search, so an endless tree is still walked level by level.

use std::collections::VecDeque;

use super::{memory::OpenTables, search::Branch};
use crate::{
    Search,
    heap::{Heap, Roots},
    word::Word,
};

/// The open branches from which on a fair search dives.
const LONG_QUEUE: usize = 1 << 10;
/// How many branches a dive may start. They are counted, not its steps, so that optimised and debug
/// code search alike.
const LONGEST_DIVE: u32 = 1 << 12;
/// How many branches a dive may have open, and how many rounds one of them may have to wait.
const DEEPEST_DIVE: u8 = 64;

#[derive(Debug, Clone)]
pub(super) struct Frontier {
    order: Search,
    /// The next to run is first.
    pub(super) branches: VecDeque<Branch>,
    pub(super) tables: OpenTables,
    dive: Option<Dive>,
    /// The branches that were started outside dives that got stuck, less those inside.
    credit: i64,
}

#[derive(Debug, Clone, Default)]
struct Dive {
    /// Its branches are at the front of the queue.
    open: usize,
    started: u32,
    /// The forks between its start and the running branch.
    depth: u8,
}

impl Frontier {
    pub(super) fn new(order: Search) -> Self {
        Frontier {
            order,
            branches: VecDeque::new(),
            tables: OpenTables::default(),
            dive: None,
            credit: 0,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.branches.len()
    }

    pub(super) fn is_depth_first(&self) -> bool {
        self.order == Search::DepthFirst
    }

    pub(super) fn add(&mut self, siblings: impl DoubleEndedIterator<Item = Branch>) {
        if let Some(dive) = &mut self.dive {
            for branch in siblings.rev() {
                if branch.start.alternative().is_none() {
                    dive.started = LONGEST_DIVE;
                }
                dive.open += 1;
                self.branches.push_front(Branch { rounds_to_wait: dive.depth, ..branch });
            }
        } else if self.is_depth_first() {
            siblings.rev().for_each(|branch| self.branches.push_front(branch));
        } else {
            self.branches.extend(siblings);
        }
    }

    /// Adds a branch behind all others, but for the `floor` that are outside the innermost `catch`.
    pub(super) fn postpone(&mut self, branch: Branch, floor: usize) {
        self.branches.insert(self.len().saturating_sub(floor), branch);
    }

    pub(super) fn take_next(&mut self) -> Option<Branch> {
        if self.order != Search::Fair {
            return self.branches.pop_front();
        }
        if let Some(dive) = &mut self.dive
            && (1..=DEEPEST_DIVE.into()).contains(&dive.open)
            && dive.started < LONGEST_DIVE
        {
            let branch = self.branches.pop_front()?;
            (dive.open, dive.started) = (dive.open - 1, dive.started + 1);
            dive.depth = DEEPEST_DIVE.min(branch.rounds_to_wait + 1);
            return Some(branch);
        }
        self.end_dive();
        while self.branches.front()?.rounds_to_wait > 0 {
            self.branches[0].rounds_to_wait -= 1;
            self.branches.rotate_left(1);
        }
        self.credit += 1;
        self.dive = (self.len() > LONG_QUEUE && self.credit > 0).then(Dive::default);
        self.branches.pop_front()
    }

    fn end_dive(&mut self) {
        if let Some(Dive { open, started, .. }) = self.dive.take() {
            self.branches.rotate_left(open);
            self.credit += if open == 0 { i64::from(started) } else { -i64::from(started) };
        }
    }

    /// Gives up the branches that would run first, until `length` are left.
    pub(super) fn cut(&mut self, heap: &mut Heap, length: usize) {
        let surplus = self.branches.len().saturating_sub(length);
        if surplus > 0 {
            self.tables.forget();
        }
        self.branches.drain(..surplus).filter_map(|it| it.fork).for_each(|it| heap.abandon(it));
        self.dive.iter_mut().for_each(|dive| dive.open = dive.open.saturating_sub(surplus));
    }
}

impl Roots for Frontier {
    fn visit(&mut self, visitor: &mut dyn FnMut(&mut Word)) {
        self.branches.iter_mut().for_each(|branch| branch.visit(visitor));
        self.tables.visit(visitor);
    }
}
