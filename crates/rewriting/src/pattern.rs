//! Linear constructor patterns, stored in prefix order.

use std::hash::Hash;

/// A constructor or a literal.
pub trait Symbol: Clone + Eq + Hash {}

impl<S: Clone + Eq + Hash> Symbol for S {}

/// The outermost part of a pattern.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Head<S> {
    /// A variable or a wildcard.
    Any,
    /// A symbol and the number of its fields.
    Symbol(S, usize),
}

/// The arguments of a left-hand side, or the one pattern of a `case` alternative.
///
/// It is collected from heads in prefix order: `(S x) Z` is `Symbol(S, 1), Any, Symbol(Z, 0)`.
/// Fields that are lacking at the end match anything.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Patterns<S> {
    cells: Vec<Cell<S>>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
struct Cell<S> {
    head: Head<S>,
    /// How many cells the pattern that starts here takes.
    size: usize,
}

impl<S> FromIterator<Head<S>> for Patterns<S> {
    fn from_iter<I: IntoIterator<Item = Head<S>>>(heads: I) -> Self {
        let mut heads = heads.into_iter().fuse();
        let mut cells: Vec<Cell<S>> = Vec::new();
        // Where each unfinished pattern starts, and how many fields it still lacks.
        let mut open: Vec<(usize, usize)> = Vec::new();
        while let Some(head) = heads.next().or_else(|| open.last().map(|_| Head::Any)) {
            if let Some((_, lacking)) = open.last_mut() {
                *lacking -= 1;
            }
            let arity = match head {
                Head::Any => 0,
                Head::Symbol(_, arity) => arity,
            };
            open.push((cells.len(), arity));
            cells.push(Cell { head, size: 0 });
            while let Some((start, _)) = open.pop_if(|(_, lacking)| *lacking == 0) {
                cells[start].size = cells.len() - start;
            }
        }
        Patterns { cells }
    }
}

impl<S> Patterns<S> {
    pub fn iter(&self) -> impl Iterator<Item = Pattern<'_, S>> {
        siblings(&self.cells)
    }

    /// The heads that it was collected from.
    pub fn heads(&self) -> impl DoubleEndedIterator<Item = &Head<S>> + ExactSizeIterator {
        self.cells.iter().map(|cell| &cell.head)
    }
}

/// One pattern of [`Patterns`], or a part of one.
#[derive(Debug)]
pub struct Pattern<'a, S> {
    cells: &'a [Cell<S>],
}

impl<S> Clone for Pattern<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for Pattern<'_, S> {}

impl<'a, S> Pattern<'a, S> {
    /// Its outermost symbol and the number of its fields, unless it matches anything.
    pub fn symbol(self) -> Option<(&'a S, usize)> {
        match &self.cells[0].head {
            Head::Any => None,
            Head::Symbol(symbol, arity) => Some((symbol, *arity)),
        }
    }

    pub fn fields(self) -> impl Iterator<Item = Pattern<'a, S>> {
        siblings(&self.cells[1..])
    }
}

fn siblings<S>(mut cells: &[Cell<S>]) -> impl Iterator<Item = Pattern<'_, S>> {
    std::iter::from_fn(move || {
        let size = cells.first()?.size;
        Some(Pattern { cells: cells.split_off(..size)? })
    })
}

/// The most arguments that one of the rules has. They differ only in a faulty program.
pub(crate) fn arity<S>(rules: &[Patterns<S>]) -> usize {
    rules.iter().map(|rule| rule.iter().count()).max().unwrap_or(0)
}

/// The arguments, counted from 0, at which every rule has a symbol. No call gives a value without
/// evaluating them.
pub fn demanded_arguments<S>(rules: &[Patterns<S>]) -> Vec<usize> {
    let mut demands = vec![0; arity(rules)];
    for (argument, pattern) in rules.iter().flat_map(|rule| rule.iter().enumerate()) {
        demands[argument] += usize::from(pattern.symbol().is_some());
    }
    (0..demands.len()).filter(|&argument| demands[argument] == rules.len()).collect()
}
