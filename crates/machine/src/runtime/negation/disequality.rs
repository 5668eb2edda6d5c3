//! The disequalities of a branch, which are looked at again after each binding.
//!
//! One is a pair of terms in normal form. What it still forbids is their unifier. Variables with
//! infinitely many values can always avoid finitely many unifiers, and the others are split into
//! their constructors at once. So a branch that goes on has a solution.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    sorts::{Shape, Sort},
    split::Question,
};
use crate::{
    Failure, Machine, Node, Variable,
    heap::Heap,
    runtime::Report,
    word::{Kind, Tag, Word},
};

/// At least one of these free variables differs from its term.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Disequality {
    pub sides: Vec<(Node, Node)>,
    /// All that occur in it.
    pub variables: Vec<Variable>,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Pair {
    pub(super) left: Word,
    pub(super) right: Word,
    pub(super) sort: Sort,
}

impl Pair {
    pub(super) fn untyped(left: Word, right: Word) -> Pair {
        Pair { left, right, sort: Sort::UNKNOWN }
    }

    pub(super) fn read(heap: &Heap, record: Word) -> Pair {
        let sort = Sort::from_word(heap.field(record, 2));
        Pair { left: heap.field(record, 0), right: heap.field(record, 1), sort }
    }

    pub(super) fn push(self, heap: &mut Heap, list: Word) -> Word {
        let record =
            heap.object(Kind::Constructor, 0, [self.left, self.right, self.sort.to_word()]);
        heap.cons(record, list)
    }

    /// With the younger variable on the left, if a resolved side is one.
    pub(super) fn oriented(self, heap: &Heap) -> Option<Pair> {
        let serial = |word| heap.is(word, Kind::Variable).then(|| heap.field(word, 0).as_count());
        match (serial(self.left), serial(self.right)) {
            (None, None) => None,
            (left, right) if left > right => Some(self),
            _ => Some(Pair { left: self.right, right: self.left, ..self }),
        }
    }
}

/// Whether two head normal forms have the same constructor, or are the same number or character.
pub(super) fn have_same_head(heap: &Heap, left: Word, right: Word) -> bool {
    if !left.is_object() || !right.is_object() {
        return left == right;
    }
    // The bits make a NaN the same as itself.
    heap.head(left) == heap.head(right)
        && (!heap.head(left).is_raw()
            || heap.fields(left) == heap.fields(right)
            || heap.compare_scalars(left, right).is_some_and(|it| it.is_eq()))
}

type Substitution = FxHashMap<Word, Word>;

fn substitute(heap: &Heap, substitution: &Substitution, word: Word) -> Word {
    let mut word = heap.resolve(word);
    while let Some(&value) = substitution.get(&word) {
        word = heap.resolve(value);
    }
    word
}

fn variables_under(heap: &Heap, substitution: &Substitution, terms: &[Word]) -> Vec<Word> {
    let (mut unvisited, mut seen, mut found) = (terms.to_vec(), FxHashSet::default(), Vec::new());
    while let Some(term) = unvisited.pop().map(|it| substitute(heap, substitution, it)) {
        if heap.is(term, Kind::Variable) && seen.insert(term) {
            found.push(term);
        } else if heap.is(term, Kind::Constructor) && seen.insert(term) {
            unvisited.extend(heap.fields(term));
        }
    }
    found
}

pub(super) fn variables_of(heap: &Heap, terms: &[Word]) -> Vec<Word> {
    variables_under(heap, &Substitution::default(), terms)
}

/// The bindings, beyond those `assumed`, that would make the sides equal. `None` if none can.
fn unifier(
    heap: &Heap,
    pair: Pair,
    mut assumed: Substitution,
    mut field_sort: impl FnMut(Sort, Tag, usize) -> Sort,
) -> Option<Vec<Pair>> {
    let (mut pending, mut seen, mut bindings) = (vec![pair], FxHashSet::default(), Vec::new());
    while let Some(Pair { left, right, sort }) = pending.pop() {
        let (left, right) = (substitute(heap, &assumed, left), substitute(heap, &assumed, right));
        if left == right {
            continue;
        }
        if let Some(binding) = (Pair { left, right, sort }).oriented(heap) {
            let Pair { left: variable, right: term, .. } = binding;
            if term.is_object() && variables_under(heap, &assumed, &[term]).contains(&variable) {
                return None;
            }
            assumed.insert(variable, term);
            bindings.push(binding);
        } else if !have_same_head(heap, left, right) {
            return None;
        } else if let Some(tag) = heap.tag(left).filter(|_| seen.insert((left, right))) {
            pending.extend((0..heap.fields(left).len()).rev().map(|at| Pair {
                left: heap.field(left, at),
                right: heap.field(right, at),
                sort: field_sort(sort, tag, at),
            }));
        }
    }
    Some(bindings)
}

fn untyped_unifier(heap: &Heap, pair: Pair, assumed: Substitution) -> Option<Vec<Pair>> {
    unifier(heap, pair, assumed, |_, _, _| Sort::UNKNOWN)
}

/// What has become of a disequality.
enum Standing {
    Holds,
    Open,
    Needs(Question),
    Violated,
}

impl Machine {
    #[inline]
    pub(in crate::runtime) fn has_disequalities(&self) -> bool {
        self.state.context.negations.disequalities != Word::NIL
    }

    fn own_disequalities(&self) -> impl Iterator<Item = Pair> {
        let heap = &self.state.heap;
        heap.items(self.state.context.negations.disequalities).map(|it| Pair::read(heap, it))
    }

    /// Those of the callers of encapsulated searches.
    fn outer_disequalities(&self) -> impl Iterator<Item = Pair> {
        let (heap, capsules) = (&self.state.heap, self.state.capsules.iter().rev());
        let records = capsules.flat_map(|it| heap.items(it.context.negations.disequalities));
        records.map(|it| Pair::read(heap, it))
    }

    /// What the free variables of this branch must differ from, the oldest first.
    pub fn disequalities(&self) -> Vec<Disequality> {
        let heap = &self.state.heap;
        let all = self.own_disequalities().chain(self.outer_disequalities());
        let open = all.filter_map(|pair| untyped_unifier(heap, pair, Substitution::default()));
        let describe = |bindings: Vec<Pair>| {
            let terms: Vec<Word> = bindings.iter().flat_map(|it| [it.left, it.right]).collect();
            let older_first = |it: Pair| match it.right.is_cell() {
                true => (Node(it.right), Node(it.left)),
                false => (Node(it.left), Node(it.right)),
            };
            Disequality {
                sides: bindings.into_iter().map(older_first).collect(),
                variables: variables_of(heap, &terms).iter().map(|&it| self.variable(it)).collect(),
            }
        };
        let mut all: Vec<_> = open.filter(|it| !it.is_empty()).map(describe).collect();
        all.reverse();
        all
    }

    pub(super) fn is_constrained(&self, variable: Word) -> bool {
        let terms: Vec<Word> =
            self.own_disequalities().flat_map(|it| [it.left, it.right]).collect();
        variables_of(&self.state.heap, &terms).contains(&variable)
    }

    /// Whether a free variable cannot be this term, which is in normal form.
    pub(in crate::runtime) fn is_excluded(&self, variable: Word, term: Word) -> bool {
        let heap = &self.state.heap;
        let is_violated = |pair| {
            let assumed = Substitution::from_iter([(variable, term)]);
            untyped_unifier(heap, pair, assumed).is_some_and(|it| it.is_empty())
        };
        variables_of(heap, &[term]).contains(&variable)
            || match self.is_from_outside(variable) {
                true => self.outer_disequalities().any(is_violated),
                false => self.own_disequalities().any(is_violated),
            }
    }

    pub(super) fn constrain(&mut self, pair: Pair) -> Report {
        let negations = &mut self.state.context.negations;
        negations.disequalities = pair.push(&mut self.state.heap, negations.disequalities);
        self.review(Word::NIL)
    }

    /// Follows a binding, before the threads that waited for it go on.
    pub(in crate::runtime) fn review(&mut self, waiters: Word) -> Report {
        let records: Vec<Word> =
            self.state.heap.items(self.state.context.negations.disequalities).collect();
        let (mut open, mut question) = (Vec::new(), None);
        for &record in &records {
            match self.standing(Pair::read(&self.state.heap, record)) {
                Standing::Holds => continue,
                Standing::Open => {}
                Standing::Needs(it) => question = Some(it),
                Standing::Violated => return self.contradict(),
            }
            open.push(record);
        }
        if open.len() < records.len() {
            self.state.context.negations.disequalities = self.state.heap.list(open.into_iter());
        }
        if waiters != Word::NIL {
            self.wake(waiters);
        }
        question.and_then(|question| self.ask(question))
    }

    /// The branch has no solution. This is no failure of a term, so no attempt catches it.
    pub(super) fn contradict(&mut self) -> Report {
        self.state.context.negations.attempts = Word::NIL;
        self.fail(Failure::Clash, None)
    }

    fn standing(&mut self, pair: Pair) -> Standing {
        let (sorts, symbols) = (&mut self.sorts, &mut self.compiler.symbols);
        let field_sort = |sort, tag, at| sorts.field(symbols, sort, tag, at);
        let Some(bindings) = unifier(&self.state.heap, pair, Substitution::default(), field_sort)
        else {
            return Standing::Holds;
        };
        let Some(&first) = bindings.first() else { return Standing::Violated };
        if let Some(question) = bindings.iter().find_map(|&it| self.finite_cases(it)) {
            return Standing::Needs(question);
        }
        if !bindings.iter().all(|it| self.is_from_outside(it.left)) {
            return Standing::Open;
        }
        // Only the caller of this search can decide it.
        match bindings.iter().any(|it| self.is_excluded(it.left, it.right)) {
            true => Standing::Holds,
            false => Standing::Needs(Question::Equal(first)),
        }
    }

    /// The split of a variable that has finitely many values.
    fn finite_cases(&mut self, Pair { left, right, sort }: Pair) -> Option<Question> {
        let (sorts, symbols) = (&mut self.sorts, &mut self.compiler.symbols);
        let tag = match &*sorts.shape(symbols, sort) {
            Shape::Variants(variants) if sorts.is_finite(symbols, sort) => variants.first()?.0,
            Shape::Unknown => self.state.heap.tag(right).filter(|&tag| {
                let mut family = symbols.constructor(tag).family.iter();
                family.all(|&it| symbols.program.constructor(it).arity == 0)
            })?,
            _ => return None,
        };
        Some(Question::Constructor(left, tag))
    }
}
