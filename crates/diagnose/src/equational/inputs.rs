//! Values of a sort, and ground instances of a call.

use std::rc::Rc;

use haldi_dialects::system::{Signature, SortId, SymbolId, Term, head, map_variables};
use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{problem::Problem, terms::variable_bound};

/// In symbols.
const LARGEST_INPUT: usize = 64;
const MOST_OF_A_SIZE: usize = 120;

type Rows = Rc<[Vec<Term>]>;

pub(super) struct Inputs<'a> {
    problem: &'a Problem,
    /// By the sorts of their columns, and their size.
    rows: FxHashMap<(Vec<SortId>, usize), Rows>,
    random: fastrand::Rng,
}

impl<'a> Inputs<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        Inputs { problem, rows: FxHashMap::default(), random: fastrand::Rng::with_seed(0) }
    }

    /// The smallest instances of a call, at most `count`.
    pub(super) fn smallest(&mut self, call: &Term, count: usize) -> Vec<Term> {
        let (sorts, mut found) = (variable_sorts(self.problem, call), Vec::new());
        for size in 0..=LARGEST_INPUT {
            if found.len() < count {
                let rows = self.rows(&sorts, size);
                found.extend(rows.iter().take(count - found.len()).map(|it| instance(call, it)));
            }
        }
        found
    }

    /// Instances of growing size, at most `count`.
    pub(super) fn random(&mut self, call: &Term, count: usize) -> IndexSet<Term> {
        let sorts = variable_sorts(self.problem, call);
        let draw = |at: usize| {
            let values = sorts.iter().map(|&sort| {
                let size = self.random.usize(..=4 + at * 20 / count);
                self.random_value(sort, size)
            });
            Some(instance(call, &values.collect::<Option<Vec<_>>>()?))
        };
        (0..count).filter_map(draw).collect()
    }

    fn random_value(&mut self, sort: SortId, size: usize) -> Option<Term> {
        let forms = constructors(self.problem, sort);
        let fitting = forms.filter(|(_, it)| it.arguments.is_empty() == (size == 0)).collect_vec();
        let Some((symbol, signature)) = self.random.choice(fitting) else {
            let rows = (1..=LARGEST_INPUT)
                .map(|size| self.rows(&[sort], size))
                .find(|it| !it.is_empty())?;
            return Some(rows[self.random.usize(..rows.len())][0].clone());
        };
        // The last field gets what is left, which makes long lists of small elements.
        let (mut left, mut fields) = (size.saturating_sub(1), Vec::new());
        for (index, &sort) in signature.arguments.iter().enumerate() {
            let is_last = index + 1 == signature.arguments.len();
            let share = if is_last { left } else { self.random.usize(..=left * 2 / 3) };
            left -= share;
            fields.push(self.random_value(sort, share)?);
        }
        Some(Term::Constructor(symbol, fields))
    }

    /// Values of these sorts that have so many symbols together.
    fn rows(&mut self, sorts: &[SortId], size: usize) -> Rows {
        let key = (sorts.to_vec(), size);
        if let Some(known) = self.rows.get(&key) {
            return known.clone();
        }
        let mut rows = IndexSet::new();
        match *sorts {
            [] => rows.extend((size == 0).then(Vec::new)),
            _ if size < sorts.len() => {}
            [sort] => {
                for (symbol, signature) in constructors(self.problem, sort) {
                    let fields = self.rows(&signature.arguments, size - 1);
                    rows.extend(
                        fields.iter().map(|it| vec![Term::Constructor(symbol, it.clone())]),
                    );
                }
            }
            [first, ref rest @ ..] => {
                for share in 1..size {
                    let (firsts, rests) =
                        (self.rows(&[first], share), self.rows(rest, size - share));
                    let pairs = firsts.iter().cartesian_product(rests.iter()).take(MOST_OF_A_SIZE);
                    rows.extend(pairs.map(|(first, rest)| [&first[..], rest].concat()));
                }
            }
        }
        let stride = rows.len().div_ceil(MOST_OF_A_SIZE).max(1);
        let rows: Rows = rows.into_iter().step_by(stride).collect();
        self.rows.insert(key, rows.clone());
        rows
    }
}

fn instance(call: &Term, values: &[Term]) -> Term {
    map_variables(call, &mut |it| values[it.0].clone())
}

/// The ways to build a value of a sort.
pub(super) fn constructors(
    problem: &Problem,
    sort: SortId,
) -> impl Iterator<Item = (SymbolId, &Signature)> {
    let system = &problem.system;
    let symbols = problem.vocabulary.iter().filter(|&&it| system[it].is_constructor);
    let forms =
        symbols.flat_map(|&symbol| system[symbol].signatures.iter().map(move |it| (symbol, it)));
    forms.filter(move |(_, it)| system.is_within(it.result, sort))
}

/// The sorts that the places of a call's variables ask for, by the variables' numbers.
pub(super) fn variable_sorts(problem: &Problem, call: &Term) -> Vec<SortId> {
    let system = &problem.system;
    let (mut sorts, mut unvisited) =
        (vec![SortId::BOOL; variable_bound(call)], vec![(call, SortId::ANY)]);
    while let Some((term, sort)) = unvisited.pop() {
        if let Term::Variable(variable) = term {
            sorts[variable.0] = sort;
        }
        let Some(symbol) = head(term) else { continue };
        let fitting =
            system[symbol].signatures.iter().filter(|it| system.is_within(it.result, sort));
        let narrowness = |it: &&Signature| {
            it.arguments.iter().map(|&it| system[it].supersorts.len()).sum::<usize>()
        };
        let widest = fitting.min_by_key(narrowness).unwrap_or(&system[symbol].signatures[0]);
        unvisited.extend(term.arguments().iter().zip(widest.arguments.iter().copied()));
    }
    sorts
}
