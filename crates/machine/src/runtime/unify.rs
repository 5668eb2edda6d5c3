//! `=:=` and `=:<=`.
//!
//! The frame holds both sides as given, the pair in hand, and the pairs still to do. It gives way
//! for each evaluation and each binding, and takes up the pair in hand when it runs again.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::{Builtin, Report};
use crate::{
    Failure, Machine,
    code::Pc,
    heap::{Heap, Leaf},
    symbols::Routine,
    word::{Kind, RoutineId, Tag, Word},
};

/// Cyclic terms never run out of pairs, so this many count as a step.
const PAIRS_IN_A_STEP: usize = 256;

struct Equations {
    left: Word,
    right: Word,
    /// Records of two sides and the next record.
    pending: Word,
}

/// What the pair in hand needs.
enum Progress {
    Solved,
    /// Another pair has taken its place.
    Replaced,
    Evaluate(Word),
    Bind(Word, Word),
    /// A negation needs the cases in which the variable is something else too.
    Split(Word, Word),
    Fail(Failure, Option<Word>),
}

impl Equations {
    fn defer(&mut self, heap: &mut Heap, left: Word, right: Word) {
        self.pending = heap.object(Kind::Constructor, 0, [left, right, self.pending]);
    }

    /// Binds the variable, and nothing more is left of the pair in hand.
    fn solve(&mut self, variable: Word, value: Word) -> Progress {
        (self.left, self.right) = (Word::TRUE, Word::TRUE);
        Progress::Bind(variable, value)
    }

    /// For two head normal forms that are no variables.
    fn decompose(&mut self, heap: &mut Heap) -> Progress {
        let Equations { left, right, .. } = *self;
        let has_fields = heap.is(left, Kind::Constructor) || heap.is(left, Kind::Partial);
        if has_fields && right.is_object() && heap.head(left) == heap.head(right) {
            for index in (1..heap.fields(left).len()).rev() {
                self.defer(heap, heap.field(left, index), heap.field(right, index));
            }
            (self.left, self.right) = (heap.field(left, 0), heap.field(right, 0));
            return Progress::Replaced;
        }
        let is_boxed_number = left.is_object() && heap.head(left).is_raw();
        let is_same_number =
            is_boxed_number && heap.compare_scalars(left, right).is_some_and(|it| it.is_eq());
        if left == right || is_same_number {
            Progress::Solved
        } else {
            Progress::Fail(Failure::Clash, None)
        }
    }
}

/// Of two variables the younger is bound, so that an answer keeps the goal's names.
fn serial(heap: &Heap, word: Word) -> Option<u64> {
    heap.is(word, Kind::Variable).then(|| heap.field(word, 0).as_count())
}

impl Machine {
    fn unify(&mut self, solve: fn(&mut Self, &mut Equations) -> Progress) -> Report {
        let [given_left, given_right, left, right, pending] = self.stack.registers();
        let mut equations = match pending {
            Word::NOTHING => Equations { left: given_left, right: given_right, pending: Word::NIL },
            _ => Equations { left, right, pending },
        };
        let mut progress = Progress::Replaced;
        // With cyclic terms, a pair that is met again is equal if the rest are.
        let mut seen = self.has_cyclic_terms.then(FxHashSet::default);
        for _ in 0..if seen.is_some() { usize::MAX } else { PAIRS_IN_A_STEP } {
            let heap = &self.state.heap;
            (equations.left, equations.right) =
                (heap.resolve(equations.left), heap.resolve(equations.right));
            let Equations { left, right, .. } = equations;
            let is_repeat = left.is_object()
                && right.is_object()
                && seen.as_mut().is_some_and(|seen| !seen.insert((left, right)));
            progress = if is_repeat { Progress::Solved } else { solve(self, &mut equations) };
            match (&progress, self.state.heap.fields(equations.pending)) {
                (Progress::Solved, &[left, right, pending]) => {
                    equations = Equations { left, right, pending }
                }
                (Progress::Replaced, _) => {}
                _ => break,
            }
            progress = Progress::Replaced;
        }
        if let Progress::Bind(variable, value) = progress
            && (self.is_negating() || self.has_disequalities())
        {
            progress = self.bind_under_negation(variable, value, &mut equations);
        }
        let Equations { left, right, pending } = equations;
        self.stack.set_registers(&[given_left, given_right, left, right, pending]);
        match progress {
            Progress::Solved => self.stack.finish(Word::TRUE),
            Progress::Replaced => self.state.counters.steps += 1,
            Progress::Evaluate(term) => self.stack.evaluate(&self.compiler.code, term),
            Progress::Bind(variable, value) => return self.bind(variable, value, false),
            Progress::Split(variable, value) => return self.split_for(variable, value),
            Progress::Fail(failure, subject) => return self.fail(failure, subject),
        }
        None
    }

    fn bind_under_negation(
        &mut self,
        variable: Word,
        value: Word,
        equations: &mut Equations,
    ) -> Progress {
        if self.matched(value).is_some() && self.needs_data(variable) {
            equations.left = self.delay(Builtin::Unify, &[variable, value]);
            return Progress::Replaced;
        }
        if !self.needs_split(variable) {
            return Progress::Bind(variable, value);
        }
        // Each case takes the pair up again.
        if equations.left == equations.right {
            (equations.left, equations.right) = (variable, value);
        }
        Progress::Split(variable, value)
    }

    pub(super) fn unify_strictly(&mut self) -> Report {
        self.unify(Self::solve_strictly)
    }

    pub(super) fn unify_lazily(&mut self) -> Report {
        self.unify(Self::solve_lazily)
    }

    fn solve_strictly(&mut self, equations: &mut Equations) -> Progress {
        let (heap, Equations { left, right, .. }) = (&mut self.state.heap, &*equations);
        let (left, right) = (*left, *right);
        let (variable, term) = match (serial(heap, left), serial(heap, right)) {
            (None, _) if left.is_cell() => return Progress::Evaluate(left),
            (_, None) if right.is_cell() => return Progress::Evaluate(right),
            (None, None) => return equations.decompose(heap),
            _ if left == right => return Progress::Solved,
            (first, second) if first > second => (left, right),
            _ => (right, left),
        };
        match self.evaluated_part(variable, term, equations) {
            Some(value) => equations.solve(variable, value),
            None => Progress::Fail(Failure::Occurs, Some(variable)),
        }
    }

    /// The left side is a pattern. Its variables are bound to what they match, unevaluated and
    /// marked, so that a second occurrence is known as one and is unified strictly.
    fn solve_lazily(&mut self, equations: &mut Equations) -> Progress {
        let Equations { left, right, .. } = *equations;
        if let Some(first_match) = self.matched(left) {
            equations.left = self.delay(Builtin::Unify, &[first_match, right]);
            equations.right = Word::TRUE;
            return Progress::Replaced;
        }
        let heap = &mut self.state.heap;
        if heap.is(left, Kind::Variable) {
            if serial(heap, right) > serial(heap, left) {
                return equations.solve(right, left);
            }
            if left == self.matched(right).unwrap_or(right) {
                return Progress::Solved;
            }
            self.state.counters.lazy_bindings += 1;
            let value =
                if right.is_pointer() { self.delay(Builtin::Matched, &[right]) } else { right };
            return equations.solve(left, value);
        }
        if left.is_cell() {
            return Progress::Evaluate(left);
        }
        if heap.is(right, Kind::Variable) {
            let value = heap.tag(left).map_or(left, |tag| self.most_general(tag, self.stack.pc));
            return Progress::Bind(right, value);
        }
        if right.is_cell() { Progress::Evaluate(right) } else { equations.decompose(heap) }
    }

    /// What a resolved word has matched, if it is a variable of a functional pattern.
    pub(crate) fn matched(&self, word: Word) -> Option<Word> {
        let heap = &self.state.heap;
        let routine = heap.is(word, Kind::Thunk).then(|| RoutineId(heap.head(word).id()))?;
        let is_mark =
            matches!(self.compiler.symbols.routine(routine), Routine::Builtin(Builtin::Matched));
        is_mark.then(|| heap.resolve(heap.field(word, 0)))
    }

    /// The term with a fresh variable for each unevaluated part, and with a pair for each of those.
    /// `None` if the variable occurs in what is left, unless terms may be cyclic.
    fn evaluated_part(
        &mut self,
        variable: Word,
        term: Word,
        equations: &mut Equations,
    ) -> Option<Word> {
        if !term.is_object() {
            return Some(term);
        }
        let (mut occurs, mut delayed) = (false, Vec::new());
        let (heap, counters) = (&mut self.state.heap, &mut self.state.counters);
        let copy = heap.copy(term, |heap, cell| {
            occurs |= cell == variable;
            if heap.is(cell, Kind::Variable) {
                return Leaf::Word(cell);
            }
            let fresh = counters.fresh_variable(heap, self.stack.pc);
            delayed.push((fresh, cell));
            Leaf::Word(fresh)
        });
        delayed.iter().rev().for_each(|&(fresh, cell)| equations.defer(heap, fresh, cell));
        (!occurs || self.has_cyclic_terms).then_some(if delayed.is_empty() { term } else { copy })
    }

    /// The constructor with a fresh variable in each field.
    pub(super) fn most_general(&mut self, tag: Tag, made_at: Pc) -> Word {
        let (heap, counters) = (&mut self.state.heap, &mut self.state.counters);
        let arity = self.compiler.symbols.constructor(tag).arity;
        let fields: SmallVec<[Word; 4]> =
            (0..arity).map(|_| counters.fresh_variable(heap, made_at)).collect();
        heap.construct(tag, &fields)
    }
}
