//! How much work may be done.

use std::{cell::Cell, time::Instant};

/// Fuel is counted in steps of the machine, and other work is charged at its cost in steps. So
/// without a deadline, a result does not depend on the speed of the computer.
pub struct Budget<'a> {
    fuel: u64,
    spent: Cell<u64>,
    deadline: Option<Instant>,
    is_cancelled: Option<&'a dyn Fn() -> bool>,
}

impl<'a> Budget<'a> {
    pub fn new(fuel: u64) -> Self {
        Budget { fuel, spent: Cell::new(0), deadline: None, is_cancelled: None }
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
        self.spent() >= self.fuel
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
            || self.is_cancelled.is_some_and(|is_cancelled| is_cancelled())
    }
}
