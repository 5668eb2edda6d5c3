//! Encapsulated search: a search of its own, whose values come back as a list.
//!
//! All that it does to the heap is undone when it ends, so its values are copied out. It may not
//! bind a variable from outside: it waits for that to be bound, and starts again.

use super::{
    Phase, Report, frontier::Frontier, negation::Refutation, stack::Frozen, threads::Context,
};
use crate::{
    Event, Failure, Machine, Search,
    compile::fixed,
    heap::{ForkId, Leaf, Roots},
    word::{Kind, Word},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Encapsulation {
    pub(crate) first_only: bool,
    /// If not, a branch that would bind a variable from outside fails.
    pub(crate) may_wait: bool,
}

#[derive(Debug, Clone)]
pub(super) struct Capsule {
    kind: Encapsulation,
    pub(super) frontier: Frontier,
    fork: ForkId,
    /// The fork as events name it.
    number: u64,
    /// Rests at the instruction that opened the capsule.
    pub(super) caller: Word,
    pub(super) context: Context,
    /// Variables with a lower serial number are from outside.
    first_serial: u64,
    /// The latest first.
    values: Word,
    /// What a suspended branch waits for.
    awaited: Option<Word>,
    pub(super) refutation: Option<Refutation>,
    /// The count of steps at which it is given up, or a search around it is.
    pub(super) deadline: u64,
}

impl Roots for Capsule {
    fn visit(&mut self, visitor: &mut dyn FnMut(&mut Word)) {
        self.frontier.visit(visitor);
        self.context.visit(visitor);
        [&mut self.caller, &mut self.values].into_iter().chain(&mut self.awaited).for_each(visitor);
    }
}

impl Machine {
    pub(super) fn encapsulate(&mut self, kind: Encapsulation) -> Report {
        let [term] = self.stack.registers();
        // A list of all values has one order, however the goal is searched.
        let order = if kind.first_only { self.options.search } else { Search::DepthFirst };
        self.open(kind, order, term)
    }

    pub(super) fn open(&mut self, kind: Encapsulation, order: Search, term: Word) -> Report {
        let caller = self.freeze();
        let state = &mut self.state;
        let number = state.counters.next_fork();
        let deadline = state.capsules.last().map_or(u64::MAX, |outer| outer.deadline);
        state.capsules.push(Capsule {
            number,
            kind,
            frontier: Frontier::new(order),
            fork: state.heap.fork(1),
            caller,
            context: std::mem::take(&mut state.context),
            first_serial: state.counters.variables,
            values: Word::NIL,
            awaited: None,
            refutation: None,
            deadline,
        });
        self.stack.start_search(term, fixed::COLLECT);
        self.report(Event::Encapsulate { fork: number }, Phase::Running)
    }

    /// A branch of the innermost capsule has a value.
    pub(super) fn collect(&mut self) -> Report {
        let [value] = self.stack.registers();
        let value = self.copy_out(value);
        let state = &mut self.state;
        let capsule = state.capsules.last_mut().expect("a value is collected inside a capsule");
        capsule.values = state.heap.cons(value, capsule.values);
        if capsule.kind.first_only {
            capsule.frontier.cut(&mut state.heap, 0);
            capsule.awaited = None;
        }
        state.phase = Phase::Choosing;
        None
    }

    /// A copy that backtracking will not touch, but for the variables from outside.
    pub(super) fn copy_out(&mut self, term: Word) -> Word {
        let first_serial = self.state.capsules.last().map_or(0, |capsule| capsule.first_serial);
        let counters = &mut self.state.counters;
        self.state.heap.copy(term, |heap, cell| match heap.head(cell) {
            head if head.is(Kind::Thunk) => Leaf::Copy,
            head if head.is(Kind::Variable) && heap.field(cell, 0).as_count() >= first_serial => {
                Leaf::Word(counters.fresh_variable(heap, head.id()))
            }
            _ => Leaf::Word(cell),
        })
    }

    /// Undoes all that the capsule did, and stands at the instruction that opened it.
    pub(super) fn close(&mut self, capsule: &mut Capsule) {
        capsule.frontier.cut(&mut self.state.heap, 0);
        capsule.frontier.tables.dismiss(&mut self.state.heap);
        self.state.heap.return_to(capsule.fork);
        self.state.context = capsule.context;
        self.stack.resume(capsule.caller, Word::NOTHING);
    }

    pub(super) fn close_exhausted(&mut self, mut capsule: Capsule) -> Report {
        capsule.frontier.tables.complete(&mut self.state.tables, &mut self.state.heap);
        self.close(&mut capsule);
        let is_bounded = capsule.refutation == Some(Refutation::Bounded);
        if let Some(awaited) = capsule.awaited {
            let serial = self.variable(self.state.heap.resolve(awaited)).serial;
            if is_bounded && serial >= capsule.first_serial {
                self.leave_undecided(capsule.caller);
                return None;
            }
            return self.wait(awaited);
        }
        let values: Vec<Word> = self.state.heap.items(capsule.values).collect();
        let result = if capsule.kind.first_only {
            let name = if values.is_empty() { "Nothing" } else { "Just" };
            self.construct("Prelude", name, &values)
        } else {
            self.state.heap.list(values.into_iter().rev())
        };
        let result = if is_bounded { self.construct("Prelude", "Just", &[result]) } else { result };
        let opener = Frozen::new(&self.state.heap, capsule.caller).expect("a builtin opened it");
        self.stack.resume(opener.below, result);
        self.report(Event::Collected { fork: capsule.number }, Phase::Running)
    }

    pub(super) fn is_from_outside(&self, variable: Word) -> bool {
        let serial = self.state.heap.field(variable, 0).as_count();
        self.state.capsules.last().is_some_and(|capsule| serial < capsule.first_serial)
    }

    /// The innermost capsule was about to bind a variable from outside.
    pub(super) fn reach_outside(&mut self, variable: Word) -> Report {
        let Some(mut capsule) = self.state.capsules.pop_if(|capsule| capsule.kind.may_wait) else {
            return self.fail(Failure::Clash, Some(variable));
        };
        let awaited = self.oldest_alias(variable);
        self.close(&mut capsule);
        self.wait(awaited)
    }

    /// A branch of the innermost capsule is suspended, so its values cannot all be known yet.
    pub(super) fn note_suspension_in_capsule(&mut self, variables: &[Word]) {
        let outer = variables.iter().find(|&&variable| self.is_from_outside(variable));
        let outer = outer.map(|&variable| self.oldest_alias(variable));
        let inner = self.copy_out(variables[0]);
        if let Some(capsule) = self.state.capsules.last_mut() {
            capsule.awaited = outer.or(capsule.awaited).or(Some(inner));
        }
    }
}
