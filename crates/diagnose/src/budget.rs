//! How much work may be done.

use std::{cell::Cell, time::Instant};

/// Fuel is counted in steps of the machine, and other work is charged at its cost in steps. So
/// without a deadline, a result does not depend on the speed of the computer.
pub struct Budget<'a> {
    fuel: Cell<u64>,
    search_fuel: u64,
    spent: Cell<u64>,
    deadline: Option<Instant>,
    is_cancelled: Option<&'a dyn Fn() -> bool>,
}

impl<'a> Budget<'a> {
    /// Fuel for about a second, for work in the background.
    pub const EDITOR: u64 = 80_000_000;
    /// Fuel for a search that only has to tell which rule is wrong.
    pub const DIAGNOSIS: u64 = 250_000_000;

    pub fn new(fuel: u64) -> Self {
        let (fuel, spent) = (Cell::new(fuel), Cell::new(0));
        Budget { fuel, search_fuel: u64::MAX, spent, deadline: None, is_cancelled: None }
    }

    /// Bounds the part that goes to the search for corrections.
    pub fn searching_with(self, search_fuel: u64) -> Self {
        Budget { search_fuel, ..self }
    }

    pub(crate) fn begin_search(&self) {
        self.fuel.set(self.fuel.get().min(self.spent().saturating_add(self.search_fuel)));
    }

    pub fn until(self, deadline: Instant) -> Self {
        Budget { deadline: Some(deadline), ..self }
    }

    /// `is_cancelled` is asked every few milliseconds, and must keep to a yes.
    pub fn cancelled_by(self, is_cancelled: &'a dyn Fn() -> bool) -> Self {
        Budget { is_cancelled: Some(is_cancelled), ..self }
    }

    pub fn spend(&self, steps: u64) {
        self.spent.set(self.spent.get().saturating_add(steps));
    }

    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    pub fn is_exhausted(&self) -> bool {
        self.spent() >= self.fuel.get()
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
            || self.is_cancelled.is_some_and(|is_cancelled| is_cancelled())
    }
}

/// What work outside the machine costs, in steps.
pub(crate) mod price {
    /// Analysing a text of the module, and compiling what its first runs need.
    pub(crate) const VERSION: u64 = 30_000;
    pub(crate) const BYTE: u64 = 20;
    pub(crate) const GOAL: u64 = 2_000;
    /// Compiling a call with its arguments.
    pub(crate) const CALL: u64 = 500;
    pub(crate) const RUN: u64 = 40;
    pub(crate) const ANSWER: u64 = 40;
    /// Compiling a function with a hole in it, for each of its expressions.
    pub(crate) const EXPRESSION: u64 = 200;
    pub(crate) const PALETTE: u64 = 10_000;
    /// Compiling a term for a hole.
    pub(crate) const CANDIDATE: u64 = 300;
    /// Building a term, whether or not it is tried.
    pub(crate) const TERM: u64 = 5;
}
