//! Evaluation that survives failure: in this branch, the term is then known to have no value.
//!
//! Nothing is undone. The thunks that were under evaluation become failures for good, and the
//! builtin that asked runs again. Choices fork as ever, and older variables are split.

use super::Negation;
use crate::{
    Machine,
    code::Instruction,
    compile::fixed,
    runtime::{Builtin, Frozen, Report},
    word::{Kind, Word},
};

impl Machine {
    pub(super) fn has_failed(&self, term: Word) -> bool {
        self.is_thunk_of(term, Negation::Failed)
    }

    /// Whether a resolved word is still to be attempted.
    pub(super) fn is_unevaluated(&self, term: Word) -> bool {
        term.is_cell() && !self.state.heap.is(term, Kind::Variable) && !self.has_failed(term)
    }

    /// The caller notes in a register that it is attempting, and hands that to `end_attempt`.
    pub(super) fn attempt(&mut self, term: Word) -> Report {
        let (heap, first_serial) = (&mut self.state.heap, self.state.counters.variables);
        let negations = &mut self.state.context.negations;
        let record = heap.cons(Word::count(first_serial), negations.import);
        negations.attempts = heap.cons(record, negations.attempts);
        self.stack.evaluate(&self.compiler.code, term);
        None
    }

    pub(super) fn end_attempt(&mut self, is_attempting: Word) {
        let (heap, negations) = (&self.state.heap, &mut self.state.context.negations);
        if is_attempting == Word::TRUE
            && let Some((record, outer)) = heap.uncons(negations.attempts)
        {
            (negations.attempts, negations.import) = (outer, heap.field(record, 1));
        }
    }

    pub(super) fn predates_attempt(&self, variable: Word) -> bool {
        let heap = &self.state.heap;
        heap.uncons(self.state.context.negations.attempts).is_some_and(|(record, _)| {
            heap.field(variable, 0).as_count() < heap.field(record, 0).as_count()
        })
    }

    /// Goes back to the innermost attempt of the thread that has failed, if it is in one.
    pub(in crate::runtime) fn catch_failure(&mut self) -> bool {
        if self.state.context.negations.attempts == Word::NIL {
            return false;
        }
        let (failed, mut thunks) = (self.freeze(), Vec::new());
        let mut continuation = failed;
        loop {
            let Some(frame) = Frozen::new(&self.state.heap, continuation) else { return false };
            let is_attempt = matches!(
                self.compiler.code.instructions[frame.address.pc() as usize],
                Instruction::Builtin(Builtin::Negation(Negation::Equal | Negation::Demand))
            );
            if is_attempt && continuation != failed {
                break;
            }
            if frame.address.pc() == fixed::UPDATE {
                thunks.push(frame.values[0]);
            }
            continuation = frame.below;
        }
        for thunk in thunks {
            let failure = self.delay(Builtin::Negation(Negation::Failed), &[Word::UNIT]);
            self.complete(thunk, failure);
        }
        self.stack.resume(continuation, Word::NOTHING);
        true
    }
}
