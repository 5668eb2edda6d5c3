//! `=:=` and `=:<=`.
//!
//! The frame holds both sides as given, the pair in hand, and the pairs still to do. It gives way
//! for each evaluation and each binding, and takes up the pair in hand when it runs again.

use super::Report;
use crate::{
    Failure, Machine,
    code::Pc,
    heap::Leaf,
    word::{Kind, Tag, Word},
};

/// Cyclic terms never run out of pairs, so this many count as a step.
const PAIRS_IN_A_STEP: usize = 256;

/// A pair that needs nothing more.
const SOLVED: [Word; 2] = [Word::TRUE; 2];

impl Machine {
    pub(super) fn unify(&mut self, is_strict: bool) -> Report {
        let [given_left, given_right, mut left, mut right, mut pairs] = self.stack.registers();
        if pairs == Word::NOTHING {
            (left, right, pairs) = (given_left, given_right, Word::NIL);
        }
        let save = |machine: &mut Self, [left, right]: [Word; 2], pairs| {
            machine.stack.set_registers(&[given_left, given_right, left, right, pairs]);
        };
        for _ in 0..PAIRS_IN_A_STEP {
            let heap = &mut self.state.heap;
            (left, right) = (heap.resolve(left), heap.resolve(right));
            let is_free = [left, right].map(|side| heap.is(side, Kind::Variable));
            let unevaluated = match is_free {
                [false, _] if left.is_cell() => Some(left),
                [left_is_free, false] if right.is_cell() && (is_strict || !left_is_free) => {
                    Some(right)
                }
                _ => None,
            };
            if let Some(term) = unevaluated {
                save(self, [left, right], pairs);
                self.stack.evaluate(&self.compiler.code, term);
                return None;
            }

            if is_free != [false; 2] && left != right {
                let younger_first =
                    |a: Word, b: Word| heap.field(a, 0).as_count() > heap.field(b, 0).as_count();
                let binds_left = is_free[0] && (!is_free[1] || younger_first(left, right));
                let (variable, term) = if binds_left { (left, right) } else { (right, left) };
                let (value, pair) = if is_strict {
                    let Some(value) = self.evaluated_part(variable, term, &mut pairs) else {
                        save(self, [left, right], pairs);
                        return self.fail(Failure::Occurs, Some(variable));
                    };
                    (value, SOLVED)
                } else if let Some(tag) = heap.tag(left) {
                    (self.most_general(tag, self.stack.pc), [left, right])
                } else {
                    self.state.counters.lazy_bindings += 1;
                    (term, SOLVED)
                };
                save(self, pair, pairs);
                return self.bind(variable, value);
            }

            let has_fields = heap.is(left, Kind::Constructor) || heap.is(left, Kind::Partial);
            if has_fields && right.is_object() && heap.head(left) == heap.head(right) {
                for index in (1..heap.fields(left).len()).rev() {
                    pairs = heap.object(
                        Kind::Constructor,
                        0,
                        [heap.field(left, index), heap.field(right, index), pairs],
                    );
                }
                (left, right) = (heap.field(left, 0), heap.field(right, 0));
                continue;
            }
            let is_boxed_number = left.is_object() && heap.head(left).is_raw();
            if left != right
                && !(is_boxed_number
                    && heap.compare_scalars(left, right).is_some_and(|it| it.is_eq()))
            {
                save(self, [left, right], pairs);
                return self.fail(Failure::Clash, None);
            }
            let &[next_left, next_right, rest] = heap.fields(pairs) else {
                self.stack.finish(Word::TRUE);
                return None;
            };
            (left, right, pairs) = (next_left, next_right, rest);
        }
        save(self, [left, right], pairs);
        self.state.counters.steps += 1;
        None
    }

    /// The term with a fresh variable for each unevaluated part, and with a pair for each of those.
    /// `None` if the variable occurs in what is left.
    fn evaluated_part(&mut self, variable: Word, term: Word, pairs: &mut Word) -> Option<Word> {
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
        for &(fresh, cell) in delayed.iter().rev() {
            *pairs = heap.object(Kind::Constructor, 0, [fresh, cell, *pairs]);
        }
        (!occurs).then_some(if delayed.is_empty() { term } else { copy })
    }

    /// The constructor with a fresh variable in each field.
    pub(super) fn most_general(&mut self, tag: Tag, made_at: Pc) -> Word {
        let (heap, counters) = (&mut self.state.heap, &mut self.state.counters);
        let arity = self.compiler.symbols.constructor(tag).arity;
        let fields: smallvec::SmallVec<[Word; 4]> =
            (0..arity).map(|_| counters.fresh_variable(heap, made_at)).collect();
        heap.construct(tag, &fields)
    }
}
