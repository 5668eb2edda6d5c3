//! Lending the heap for a short computation, which is undone afterwards. That is far cheaper than
//! a copy, but cannot survive a collection.

use std::mem::{replace, take};

use super::{Heap, collect::Policy, trail::Trail};

/// What the heap was like.
#[derive(Debug, Clone)]
pub(super) struct Loan {
    length: usize,
    barrier: usize,
    remembered: Vec<usize>,
    trail: Trail,
    policy: Policy,
    /// A collection was due, and was refused.
    pub(super) is_overdrawn: bool,
}

impl Heap {
    pub(crate) fn lend(&mut self) {
        let policy = self.policy.with_room_above(self.words.len());
        self.loan = Some(Box::new(Loan {
            length: self.words.len(),
            barrier: self.barrier,
            remembered: take(&mut self.remembered),
            trail: take(&mut self.trail),
            policy: replace(&mut self.policy, policy),
            is_overdrawn: false,
        }));
        // No branch ever starts from this fork, so every update stays in the trail.
        self.fork(1);
    }

    /// Undoes all since [`Heap::lend`], and says whether there was room for it.
    pub(crate) fn take_back(&mut self) -> bool {
        let loan = *self.loan.take().expect("the heap is lent");
        self.undo(0);
        self.words.truncate(loan.length);
        (self.barrier, self.remembered) = (loan.barrier, loan.remembered);
        (self.trail, self.policy) = (loan.trail, loan.policy);
        !loan.is_overdrawn
    }
}
