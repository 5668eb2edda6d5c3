//! Well-sorted terms, by size.

use haldi_dialects::system::{SortId, SymbolId, Term};
use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::equational::problem::Problem;

const MOST_OF_A_SIZE: usize = 3_000;

#[derive(Clone)]
pub(super) struct Entry {
    pub(super) term: Term,
    pub(super) kind: SortId,
    /// On each example, if there are any. Of terms that agree on all, only the first is kept.
    pub(super) values: Vec<Term>,
}

pub(super) struct Enumeration<'a> {
    problem: &'a Problem,
    symbols: Vec<SymbolId>,
    atoms: Vec<Entry>,
    /// From size 1.
    by_size: Vec<Vec<Entry>>,
    seen: FxHashSet<Vec<Term>>,
}

impl<'a> Enumeration<'a> {
    /// Of the terms that can be part of one of this kind. Each atom counts as one symbol.
    pub(super) fn new(problem: &'a Problem, kind: SortId, atoms: Vec<Entry>) -> Self {
        let (mut kinds, mut symbols, mut next) = (IndexSet::from([kind]), Vec::new(), 0);
        while let Some(&kind) = kinds.get_index(next) {
            for &symbol in problem.vocabulary.iter().filter(|&&it| problem.result_kind(it) == kind)
            {
                kinds.extend(
                    problem.system[symbol].signatures[0]
                        .arguments
                        .iter()
                        .map(|&it| problem.kind(it)),
                );
                symbols.push(symbol);
            }
            next += 1;
        }
        Enumeration { problem, symbols, atoms, by_size: Vec::new(), seen: FxHashSet::default() }
    }

    /// The terms of the next size. `values` gives those of a symbol on arguments, or rules it out.
    pub(super) fn grow(
        &mut self,
        mut values: impl FnMut(SymbolId, &[&Entry]) -> Option<Vec<Term>>,
    ) -> &[Entry] {
        let (problem, mut found) = (self.problem, std::mem::take(&mut self.atoms));
        self.seen.extend(found.iter().map(|it| it.values.clone()));
        for &symbol in &self.symbols {
            let sorts = &problem.system[symbol].signatures[0].arguments;
            for arguments in rows(problem, &self.by_size, sorts, self.by_size.len()) {
                let Some(values) = values(symbol, &arguments) else { continue };
                if values.is_empty() || self.seen.insert(values.clone()) {
                    let term = problem
                        .system
                        .apply(symbol, arguments.iter().map(|it| it.term.clone()).collect());
                    found.push(Entry { term, kind: problem.result_kind(symbol), values });
                }
            }
        }
        found.truncate(MOST_OF_A_SIZE);
        self.by_size.push(found);
        &self.by_size[self.by_size.len() - 1]
    }
}

/// Terms of these sorts that have so many symbols together.
fn rows<'e>(
    problem: &Problem,
    by_size: &'e [Vec<Entry>],
    sorts: &[SortId],
    size: usize,
) -> Vec<Vec<&'e Entry>> {
    let Some((&first, rest)) = sorts.split_first() else {
        return Vec::from_iter((size == 0).then(Vec::new));
    };
    let with_share = |share: usize| {
        let firsts = by_size[share - 1].iter().filter(|it| it.kind == problem.kind(first));
        let rests = rows(problem, by_size, rest, size - share);
        firsts.cartesian_product(rests).map(|(first, rest)| [&[first], &rest[..]].concat())
    };
    (1..=size).flat_map(with_share).take(MOST_OF_A_SIZE).collect()
}
