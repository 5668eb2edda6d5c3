//! The search behind `fails` and `forall`, and how it sees the terms of its caller.
//!
//! A choice that a term from outside makes belongs outside. Such terms are therefore *imported*, a
//! constructor at a time, each part with the way to it. An import is evaluated in place while that
//! is deterministic. If it forks, binds or waits, the refutation ends, the caller follows the way
//! and evaluates what it finds, and the refutation starts again.

use haldi_core::Goal;

use super::Negation;
use crate::{
    Machine, Node, Search,
    compile::fixed,
    runtime::{Builtin, Encapsulation, Frozen, Phase, Report},
    word::{Kind, Word},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::runtime) enum Refutation {
    Endless,
    /// Its result is in a `Just`, and `Nothing` says that it is not known.
    Bounded,
}

impl Machine {
    /// Like [`Machine::start`], but there is an answer for each case of the goal's variables:
    /// `Nothing` if the goal has no value in that case, and `Just` one of them otherwise. The
    /// variables print without their names.
    pub fn start_by_cases(&mut self, goal: &Goal) {
        self.start(&Goal { is_action: false, ..goal.clone() });
        let terms: Vec<Node> = self.goal_terms().collect();
        let refutation = self.delay(Builtin::Negation(Negation::Refute), &[terms[0].0]);
        self.start_on(Node(refutation), &terms[1..]);
        self.state.goal.names.clear();
    }

    /// After an [`crate::Outcome::Error`], gives up that branch and goes on with the others.
    pub fn skip_branch(&mut self) {
        while let Some(mut capsule) = self.state.capsules.pop() {
            self.close(&mut capsule);
        }
        self.state.phase = Phase::Choosing;
    }

    /// Whether some branch ended with neither an answer nor a failure.
    pub fn has_stuck_branch(&self) -> bool {
        self.state.goal.stuck.is_some()
    }

    #[inline]
    pub(super) fn is_refuting(&self) -> bool {
        self.state.capsules.last().is_some_and(|capsule| capsule.refutation.is_some())
    }

    #[inline]
    pub(in crate::runtime) fn is_importing(&self) -> bool {
        self.state.context.negations.import != Word::NIL && self.is_refuting()
    }

    pub(super) fn refute(&mut self, is_bounded: bool) -> Report {
        let [first, second] = self.stack.registers();
        let (refutation, order, function) = match is_bounded {
            true => (Refutation::Bounded, Search::BreadthFirst, second),
            false => (Refutation::Endless, self.options.search, first),
        };
        let term = self.delay(Builtin::Negation(Negation::Run), &[function]);
        let report = self.open(Encapsulation { first_only: true, may_wait: true }, order, term);
        let state = &mut self.state;
        let capsule = state.capsules.last_mut().expect("it was just opened");
        capsule.refutation = Some(refutation);
        if is_bounded {
            let steps = state.heap.as_integer(state.heap.resolve(first)).unwrap_or_default();
            let steps = u64::try_from(steps.max(0.into())).unwrap_or(u64::MAX);
            capsule.deadline = capsule.deadline.min(state.counters.steps.saturating_add(steps));
        }
        report
    }

    pub(super) fn run_refuted(&mut self) -> Report {
        let [function] = self.stack.registers();
        let function = self.state.heap.resolve(function);
        if function.is_cell() {
            // A goal, which has nothing from outside but variables.
            self.stack.finish(function);
        } else {
            let way = self.state.heap.cons(function, Word::NIL);
            let function = self.with_imported_fields(function, way);
            self.stack.jump(fixed::apply(1), &[Word::UNIT, function]);
        }
        None
    }

    /// Leaves the caller of the innermost refutation about to start it again.
    pub(super) fn abandon_refutation(&mut self) {
        let mut capsule = self.state.capsules.pop().expect("a refutation is under way");
        self.close(&mut capsule);
    }

    /// Ends the outermost bounded refutation that has used up its steps, if there is one.
    #[inline]
    pub(in crate::runtime) fn give_up_if_due(&mut self) {
        let (steps, mut caller) = (self.state.counters.steps, None);
        while let Some(mut capsule) = self.state.capsules.pop_if(|it| it.deadline < steps) {
            self.close(&mut capsule);
            caller = Some(capsule.caller);
        }
        if let Some(caller) = caller {
            self.leave_undecided(caller);
        }
    }

    pub(in crate::runtime) fn leave_undecided(&mut self, caller: Word) {
        let nothing = self.construct("Prelude", "Nothing", &[]);
        let opener = Frozen::new(&self.state.heap, caller).expect("a builtin opened it");
        self.stack.resume(opener.below, nothing);
    }

    /// A `way` is a list of field numbers, the last first, and then the term that they start from.
    fn with_imported_fields(&mut self, term: Word, way: Word) -> Word {
        let heap = &self.state.heap;
        let Some(kind) =
            [Kind::Constructor, Kind::Partial].into_iter().find(|&it| heap.is(term, it))
        else {
            return term;
        };
        let (id, mut fields) = (heap.head(term).id(), heap.fields(term).to_vec());
        for (index, field) in (0..).zip(&mut fields) {
            *field = self.state.heap.resolve(*field);
            if field.is_pointer() {
                let way = self.state.heap.cons(Word::count(index), way);
                *field = self.delay(Builtin::Negation(Negation::Import), &[*field, way]);
            }
        }
        self.state.heap.object(kind, id, fields)
    }

    /// The term that a resolved word imports, for those who look at the heap.
    pub(crate) fn imported(&self, word: Word) -> Option<Word> {
        let heap = &self.state.heap;
        self.is_thunk_of(word, Negation::Import).then(|| heap.resolve(heap.field(word, 0)))
    }

    pub(super) fn import(&mut self) -> Report {
        let [term, way, outer_import] = self.stack.registers();
        let (heap, negations) = (&self.state.heap, &mut self.state.context.negations);
        let term = heap.resolve(term);
        let is_variable = heap.is(term, Kind::Variable);
        let outer_import =
            if outer_import == Word::NOTHING { negations.import } else { outer_import };
        negations.import = if outer_import == Word::NIL { way } else { outer_import };
        if term.is_cell() && !is_variable {
            self.stack.set_registers(&[term, way, outer_import]);
            self.stack.evaluate(&self.compiler.code, term);
            return None;
        }
        // The term has made a variable, which is the caller's too.
        if is_variable && self.is_refuting() && !self.is_from_outside(term) {
            return self.demand_outside();
        }
        self.state.context.negations.import = outer_import;
        let value = self.with_imported_fields(term, way);
        self.stack.finish(value);
        None
    }

    pub(in crate::runtime) fn demand_outside(&mut self) -> Report {
        let mut way: Vec<Word> =
            self.state.heap.items(self.state.context.negations.import).collect();
        let root = way.pop().expect("a way has a start");
        let steps = self.state.heap.list(way.into_iter().rev());
        self.abandon_refutation();
        let demand = self.delay(Builtin::Negation(Negation::Demand), &[root, steps]);
        self.stack.open(self.stack.below);
        self.stack.finish(demand);
        None
    }

    pub(super) fn demand(&mut self) -> Report {
        let [mut term, mut steps, is_attempting] = self.stack.registers();
        self.end_attempt(is_attempting);
        loop {
            term = self.state.heap.resolve(term);
            if self.is_unevaluated(term) {
                self.stack.set_registers(&[term, steps, Word::TRUE]);
                return self.attempt(term);
            }
            let heap = &self.state.heap;
            let next = heap.uncons(steps).filter(|_| term.is_object()).and_then(|(index, rest)| {
                Some((*heap.fields(term).get(index.as_count() as usize)?, rest))
            });
            let Some(next) = next else {
                self.stack.finish(Word::UNIT);
                return None;
            };
            (term, steps) = next;
        }
    }
}
