//! Answers that can be compared, although strategies bind variables to different depths.

use haldi_machine::{Machine, Term};

/// What comes after this many symbols is not compared.
const MOST_SYMBOLS: usize = 100_000;

pub(super) struct Answer {
    pub(super) text: String,
    /// The value and the bindings, in prefix order. A variable or a function has no symbol.
    symbols: Vec<Option<Symbol>>,
}

#[derive(PartialEq)]
struct Symbol {
    name: String,
    fields: usize,
}

impl Answer {
    pub(super) fn of(machine: &Machine) -> Answer {
        let mut unvisited: Vec<_> = machine.goal_terms().collect();
        let symbols = std::iter::from_fn(|| {
            let (name, fields) = match machine.term(unvisited.pop()?) {
                Term::Int(value) => (value.to_string(), Vec::new()),
                Term::Float(value) => (value.to_string(), Vec::new()),
                Term::Char(value) => (value.to_string(), Vec::new()),
                Term::Constructor(it, fields) => (it.name.name.to_string(), fields),
                _ => return Some(None),
            };
            unvisited.extend(fields.iter().rev());
            Some(Some(Symbol { name, fields: fields.len() }))
        });
        let symbols = symbols.take(MOST_SYMBOLS).collect();
        Answer { text: machine.answer().unwrap_or_default(), symbols }
    }

    /// If not, they surely have no instance in common.
    pub(super) fn may_overlap(&self, other: &Answer) -> bool {
        let (mut left, mut right) = (&self.symbols[..], &other.symbols[..]);
        while let ([first, left_rest @ ..], [second, right_rest @ ..]) = (left, right) {
            (left, right) = match (first, second) {
                (Some(first), Some(second)) if first != second => return false,
                (Some(_), Some(_)) => (left_rest, right_rest),
                _ => (after_term(left), after_term(right)),
            };
        }
        true
    }
}

fn after_term(mut symbols: &[Option<Symbol>]) -> &[Option<Symbol>] {
    let mut lacking = 1;
    while let ([first, rest @ ..], 1..) = (symbols, lacking) {
        lacking = lacking - 1 + first.as_ref().map_or(0, |it| it.fields);
        symbols = rest;
    }
    symbols
}
