//! The sizes of filtered terms, and bounds on the sizes of what procedures give.
//!
//! A size counts the constructors that have fields, tuples aside. A bound such as
//! `|minus x y| ≤ |x|` is the paper's filter that collapses a function to one argument.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::{
    cycles::components,
    term::{Head, Term},
    view::{ProcedureId, View},
};

/// A constant, plus the sizes of variables, each so many times.
#[derive(Debug, Clone, Default)]
pub(crate) struct Size {
    pub(crate) constant: i64,
    pub(crate) variables: BTreeMap<usize, i64>,
}

impl Size {
    fn combined(mut self, other: &Size, by: fn(i64, i64) -> i64) -> Size {
        self.constant = by(self.constant, other.constant);
        for (&variable, &times) in &other.variables {
            let own = self.variables.entry(variable).or_default();
            *own = by(*own, times);
        }
        self
    }

    pub(crate) fn plus(self, other: &Size) -> Size {
        self.combined(other, |a, b| a + b)
    }

    /// By how much it exceeds the other at least, if it grows as fast.
    pub(crate) fn margin_over(&self, other: &Size) -> Option<i64> {
        let covers = |(variable, times)| self.variables.get(variable).is_some_and(|it| it >= times);
        other.variables.iter().all(covers).then_some(self.constant - other.constant)
    }
}

/// A result is no larger than the constant and these arguments together.
#[derive(Debug, Clone)]
pub(crate) struct Bound {
    pub(crate) constant: i64,
    pub(crate) arguments: Vec<usize>,
}

pub(crate) struct Sizes<'a> {
    view: &'a View<'a>,
    /// The bounds that are not refuted yet. The last is taken to hold.
    bounds: FxHashMap<ProcedureId, Vec<Bound>>,
}

impl<'a> Sizes<'a> {
    /// Bounds that hold for each rule if they hold for its calls, and so for every evaluation.
    pub(crate) fn new(view: &'a View<'a>) -> Self {
        let mut sizes = Sizes { view, bounds: FxHashMap::default() };
        let callees = |id| view[id].rules.pairs.iter().map(|it| it.callee).collect();
        for group in components(view.procedures(), callees) {
            for &id in group.iter().filter(|&&id| view[id].result.is_ground()) {
                let filters = [vec![Vec::new()], view[id].filters()].concat();
                let with = |constant| {
                    filters.iter().map(move |it| Bound { constant, arguments: it.clone() })
                };
                sizes.bounds.insert(id, with(0).chain(with(1)).rev().collect());
            }
            let mut is_settled = false;
            while !std::mem::replace(&mut is_settled, true) {
                for &id in &group {
                    while sizes.bound(id).is_some_and(|bound| !sizes.holds(id, bound)) {
                        sizes.bounds.entry(id).or_default().pop();
                        is_settled = false;
                    }
                }
            }
        }
        sizes
    }

    pub(crate) fn bound(&self, id: ProcedureId) -> Option<&Bound> {
        self.bounds.get(&id)?.last()
    }

    fn holds(&self, id: ProcedureId, bound: &Bound) -> bool {
        let margin = |arguments, result| {
            self.total(arguments, &bound.arguments)?.margin_over(&self.of(result)?)
        };
        let mut results = self.view[id].rules.results.iter();
        results.all(|(left, right)| margin(left, right).is_some_and(|it| it + bound.constant >= 0))
    }

    /// Of the terms that a filter keeps.
    pub(crate) fn total(&self, terms: &[Term], kept: &[usize]) -> Option<Size> {
        kept.iter().try_fold(Size::default(), |sum, &it| Some(sum.plus(&self.of(&terms[it])?)))
    }

    /// An upper bound for a ground term, and exact for a pattern.
    fn of(&self, term: &Term) -> Option<Size> {
        let parts = term.parts();
        let (constant, kept): (_, Vec<_>) = match *term.head() {
            Head::Variable(it) => return Some(Size { constant: 0, variables: [(it, 1)].into() }),
            Head::Either => {
                return Some(self.of(&parts[0])?.combined(&self.of(&parts[1])?, i64::max));
            }
            Head::Extra(_) | Head::Unknown => return None,
            Head::Atom(_) | Head::Code(_) => (0, (0..parts.len()).collect()),
            Head::Inside(less) => (-less, vec![0]),
            Head::Constructor(id) => {
                let is_kept = |&index: &usize| !self.view.erasure.contains(&(id, index));
                (self.view.weight(id), (0..parts.len()).filter(is_kept).collect())
            }
            Head::Call(id) => self.bound(id).map(|it| (it.constant, it.arguments.clone()))?,
        };
        Some(self.total(parts, &kept)?.plus(&Size { constant, ..Size::default() }))
    }
}
