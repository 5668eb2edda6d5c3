//! `=?=`, and the choice of a value for a counterexample. Both follow a term along its type.

use rustc_hash::FxHashSet;

use super::{
    disequality::{Pair, have_same_head},
    sorts::{Shape, Sort},
    split::Question,
};
use crate::{
    Failure, Machine,
    runtime::Report,
    word::{Kind, Word},
};

/// Cyclic terms never run out of parts, so this many count as a step.
const PARTS_IN_A_STEP: usize = 256;

/// The frame of `=?=`, which compares from left to right.
struct Comparison {
    pair: Pair,
    pending: Word,
    /// What is still to evaluate of a side that meets a variable, once that has begun.
    parts: Word,
    /// Whether some part had no value.
    is_partial: bool,
}

enum Progress {
    GoOn,
    Attempt(Word),
    Ask(Question),
    Differ,
    /// No pair is left.
    End,
}

impl Machine {
    fn sort_of(&mut self, dictionary: Word) -> Sort {
        self.sorts.of_dictionary(&self.compiler.symbols, &self.state.heap, dictionary)
    }

    pub(super) fn equal(&mut self) -> Report {
        let [dictionary, left, right, sort, pending, parts, is_partial, is_attempting] =
            self.stack.registers();
        self.end_attempt(is_attempting);
        let (sort, pending) = match sort {
            Word::NOTHING => (self.sort_of(dictionary), Word::NIL),
            _ => (Sort::from_word(sort), pending),
        };
        let (pair, is_partial) = (Pair { left, right, sort }, is_partial == Word::TRUE);
        let mut comparison = Comparison { pair, pending, parts, is_partial };
        let mut steps = (0..PARTS_IN_A_STEP).map(|_| self.compare_further(&mut comparison));
        let progress = steps.find(|it| !matches!(it, Progress::GoOn)).unwrap_or(Progress::GoOn);

        let Comparison { pair: Pair { left, right, sort }, pending, parts, is_partial } =
            comparison;
        let is_attempting = matches!(progress, Progress::Attempt(_));
        self.stack.set_registers(&[
            dictionary,
            left,
            right,
            sort.to_word(),
            pending,
            parts,
            Word::bool(is_partial),
            Word::bool(is_attempting),
        ]);
        match progress {
            Progress::GoOn => self.state.counters.steps += 1,
            Progress::Attempt(term) => return self.attempt(term),
            Progress::Ask(question) => return self.ask(question),
            Progress::Differ => self.stack.finish(Word::bool(false)),
            Progress::End if is_partial => return self.fail(Failure::Explicit, None),
            Progress::End => self.stack.finish(Word::TRUE),
        }
        None
    }

    fn compare_further(&mut self, comparison: &mut Comparison) -> Progress {
        let (heap, pair) = (&self.state.heap, &mut comparison.pair);
        (pair.left, pair.right) = (heap.resolve(pair.left), heap.resolve(pair.right));
        let Pair { left, right, sort } = *pair;
        if self.has_failed(left) || self.has_failed(right) {
            comparison.is_partial = true;
        } else if let Some(term) = [left, right].into_iter().find(|&it| self.is_unevaluated(it)) {
            return Progress::Attempt(term);
        } else if let Some(binding) = pair.oriented(heap).filter(|_| left != right) {
            return self.compare_with_variable(binding, &mut comparison.parts);
        } else if !have_same_head(heap, left, right) {
            return Progress::Differ;
        } else if let Some(tag) = heap.tag(left) {
            for at in (0..heap.fields(left).len()).rev() {
                let sort = self.sorts.field(&mut self.compiler.symbols, sort, tag, at);
                let heap = &mut self.state.heap;
                let fields =
                    Pair { left: heap.field(left, at), right: heap.field(right, at), sort };
                comparison.pending = fields.push(heap, comparison.pending);
            }
        }
        let heap = &self.state.heap;
        let Some((next, pending)) = heap.uncons(comparison.pending) else { return Progress::End };
        (comparison.pair, comparison.pending) = (Pair::read(heap, next), pending);
        comparison.parts = Word::NOTHING;
        Progress::GoOn
    }

    /// A disequality needs a term in normal form. Against one that has none, the variable is split.
    fn compare_with_variable(&mut self, binding: Pair, parts: &mut Word) -> Progress {
        let Pair { left: variable, right: term, .. } = binding;
        if *parts == Word::NOTHING {
            *parts = self.state.heap.cons(term, Word::NIL);
        }
        let Some((part, rest)) = self.state.heap.uncons(*parts) else {
            *parts = Word::NOTHING;
            return match self.is_excluded(variable, term) {
                true => Progress::Differ,
                false => Progress::Ask(Question::Equal(binding)),
            };
        };
        let part = self.state.heap.resolve(part);
        if self.is_unevaluated(part) {
            return Progress::Attempt(part);
        }
        if let Some(tag) = self.state.heap.tag(term).filter(|_| self.has_failed(part)) {
            return Progress::Ask(Question::Constructor(variable, tag));
        }
        let heap = &mut self.state.heap;
        let fields = if heap.is(part, Kind::Constructor) { heap.fields(part).len() } else { 0 };
        *parts = (0..fields).rfold(rest, |rest, at| heap.cons(heap.field(part, at), rest));
        Progress::GoOn
    }

    /// Runs again for each variable. A breadth-first search thus finds a smallest value.
    pub(super) fn instantiate(&mut self) -> Report {
        let [dictionary, root] = self.stack.registers();
        self.state.counters.steps += 1;
        let mut unvisited = vec![(root, self.sort_of(dictionary))];
        let mut seen = FxHashSet::default();
        while let Some((term, sort)) = unvisited.pop() {
            let (heap, symbols) = (&self.state.heap, &mut self.compiler.symbols);
            let term = heap.resolve(term);
            if let Some(tag) = heap.tag(term).filter(|_| seen.insert(term)) {
                for (at, &field) in heap.fields(term).iter().enumerate().rev() {
                    unvisited.push((field, self.sorts.field(symbols, sort, tag, at)));
                }
            } else if heap.is(term, Kind::Variable)
                && !self.is_from_outside(term)
                && let Some(report) = self.give_value(term, sort)
            {
                return report;
            }
        }
        self.stack.finish(root);
        None
    }

    fn give_value(&mut self, variable: Word, sort: Sort) -> Option<Report> {
        let shape = self.sorts.shape(&mut self.compiler.symbols, sort);
        let mut characters = ('a'..=char::MAX).chain('\0'..'a');
        for number in 0..u32::MAX {
            let value = match &*shape {
                Shape::Unknown => return None,
                Shape::Variants(variants) => {
                    return Some(match variants.first() {
                        Some(&(tag, _)) => self.ask(Question::Constructor(variable, tag)),
                        None => self.contradict(),
                    });
                }
                Shape::Int => Word::count(number.into()),
                Shape::Float => self.state.heap.float(number.into()),
                Shape::Char => Word::char(characters.next()?),
            };
            if !self.is_excluded(variable, value) {
                return Some(self.bind(variable, value, true));
            }
        }
        None
    }
}
