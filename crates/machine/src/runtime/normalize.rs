//! Evaluation to normal form, from left to right.
//!
//! The frame holds the whole term, the part in hand, the parts still to do, and how many lazy
//! bindings there had been at the start.

use rustc_hash::FxHashSet;

use super::Report;
use crate::{
    Machine, Strategy,
    word::{Kind, Word},
};

/// After this many constructors with nothing to evaluate, the term may be cyclic.
const UNCHECKED_CONSTRUCTORS: usize = 10_000;
/// Passing more than this many counts as steps. Otherwise an endless term with shared parts, such
/// as `iterate S Z`, would take quadratic time between two looks at the fuel.
const FREE_CONSTRUCTORS: usize = 64;

/// Innermost narrowing goes over the same data again and again, which must use up fuel.
const CONSTRUCTORS_IN_A_STEP: usize = 16;

impl Machine {
    pub(super) fn normalize(&mut self, is_ground: bool) -> Report {
        let [root, mut term, mut parts, mut lazy_bindings] = self.stack.registers();
        let lazy_bindings_now = Word::count(self.state.counters.lazy_bindings);
        if parts == Word::NOTHING {
            (term, parts, lazy_bindings) = (root, Word::NIL, lazy_bindings_now);
        }
        let heap = &mut self.state.heap;
        let (mut constructors, mut seen) = (0_usize, FxHashSet::default());
        loop {
            term = heap.resolve(term);
            let is_variable = heap.is(term, Kind::Variable);
            if term.is_cell() && (is_ground || !is_variable) {
                self.stack.set_registers(&[root, term, parts, lazy_bindings]);
                self.state.counters.steps += constructors.saturating_sub(FREE_CONSTRUCTORS) as u64;
                if is_variable {
                    return self.wait(term);
                }
                self.stack.evaluate(&self.compiler.code, term);
                return None;
            }
            let mut next = None;
            if heap.is(term, Kind::Constructor)
                && (constructors < UNCHECKED_CONSTRUCTORS || seen.insert(term))
            {
                constructors += 1;
                for index in (0..heap.fields(term).len()).rev() {
                    let field = heap.field(term, index);
                    if let Some(later) = field.is_pointer().then(|| next.replace(field)).flatten() {
                        parts = heap.cons(later, parts);
                    }
                }
            }
            if let Some(next) = next {
                term = next;
            } else if let Some(first_and_rest) = heap.uncons(parts) {
                (term, parts) = first_and_rest;
            } else if lazy_bindings != lazy_bindings_now {
                // A variable that was passed may stand for an unevaluated term by now.
                (term, lazy_bindings) = (root, lazy_bindings_now);
                seen.clear();
            } else {
                if self.options.strategy == Strategy::Innermost {
                    self.state.counters.steps += (constructors / CONSTRUCTORS_IN_A_STEP) as u64;
                }
                self.stack.finish(root);
                return None;
            }
        }
    }
}
