//! The readings of a sequence of words as a term.
//!
//! A module defines its own grammar, which only sorts and precedences make unambiguous. So this
//! finds all terms that start at a word, once for each word, and keeps one for each end and kind.

use std::{collections::BTreeMap, rc::Rc};

use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use text_size::TextRange;

use super::{
    Module,
    notation::{Notation, Part},
    tokens::Token,
};
use crate::{
    deeper,
    system::{SortId, SymbolId},
};

/// The steps that one term may take. Only a long and highly ambiguous one needs them.
const FUEL: usize = 3_000_000;

/// The ways to write each operator.
#[derive(Debug, Clone, Default)]
pub(super) struct Grammar {
    by_first_word: FxHashMap<SmolStr, Vec<(SymbolId, Notation)>>,
    /// Those that start with an argument.
    open: Vec<(SymbolId, Notation)>,
}

impl Grammar {
    pub(super) fn of(module: &Module) -> Grammar {
        let mut grammar = Grammar::default();
        for id in module.system.symbol_ids().filter(|&it| it != SymbolId::ELIDED) {
            let (symbol, own) = (&module.system[id], &module.operators[id.0].notation);
            let prefix = own.is_mixfix.then(|| Notation::prefix(&symbol.name, symbol.arity()));
            for notation in prefix.into_iter().chain([own.clone()]) {
                let list = match notation.parts.first() {
                    Some(Part::Word(word)) => {
                        grammar.by_first_word.entry(word.clone()).or_default()
                    }
                    Some(Part::Hole(_)) => &mut grammar.open,
                    None => continue,
                };
                list.push((id, notation));
            }
        }
        grammar
    }

    pub(super) fn notations(&self) -> impl Iterator<Item = &(SymbolId, Notation)> {
        self.by_first_word.values().flatten().chain(&self.open)
    }

    pub(super) fn starting_with(&self, word: &str) -> &[(SymbolId, Notation)] {
        self.by_first_word.get(word).map_or(&[], Vec::as_slice)
    }
}

#[derive(Debug)]
pub(super) struct Tree {
    pub(super) root: Root,
    pub(super) arguments: Vec<Rc<Tree>>,
    pub(super) range: TextRange,
    pub(super) kind: SortId,
    depth: usize,
}

#[derive(Debug, Clone)]
pub(super) enum Root {
    Symbol(SymbolId),
    Variable(SmolStr, SortId),
}

#[derive(Clone)]
pub(super) struct Reading {
    pub(super) tree: Rc<Tree>,
    /// The smallest part that can be read in another way too.
    pub(super) ambiguity: Option<TextRange>,
    end: usize,
    precedence: u8,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Excess {
    Nesting,
    Work,
}

/// By end, kind and precedence, so that a reading is final before a longer one builds on it.
type Chart = BTreeMap<(usize, SortId, u8), Reading>;

pub(super) struct Parser<'a> {
    module: &'a Module,
    tokens: &'a [Token<'a>],
    /// Without it, any term fits any place. That finds the term which an error is about.
    checks_kinds: bool,
    readings: Vec<Option<Rc<[Reading]>>>,
    nesting: usize,
    work: usize,
    pub(super) excess: Option<Excess>,
    /// The index of the first word that no attempt got past.
    pub(super) farthest: usize,
}

impl<'a> Parser<'a> {
    pub(super) fn new(module: &'a Module, tokens: &'a [Token<'a>], checks_kinds: bool) -> Self {
        let readings = vec![None; tokens.len()];
        let (nesting, work, excess, farthest) = Default::default();
        Parser { module, tokens, checks_kinds, readings, nesting, work, excess, farthest }
    }

    /// The readings of all the words, one for each kind.
    pub(super) fn whole(&mut self) -> Vec<Reading> {
        let mut chart = Chart::new();
        for reading in self.at(0).iter().filter(|it| it.end == self.tokens.len()) {
            add(&mut chart, Reading { precedence: 0, ..reading.clone() });
        }
        chart.into_values().collect()
    }

    fn at(&mut self, start: usize) -> Rc<[Reading]> {
        self.farthest = self.farthest.max(start);
        if self.nesting > self.module.max_nesting {
            self.excess = Some(Excess::Nesting);
        }
        match self.readings.get(start) {
            Some(Some(known)) => known.clone(),
            Some(None) if self.excess.is_none() => {
                self.nesting += 1;
                let found: Rc<[Reading]> = deeper(|| self.find(start)).into();
                self.nesting -= 1;
                self.readings[start].insert(found).clone()
            }
            _ => Rc::default(),
        }
    }

    fn find(&mut self, start: usize) -> Vec<Reading> {
        let (module, word, mut chart) = (self.module, self.tokens[start], Chart::new());
        if let Some((name, sort)) = module.variable(word.text) {
            let (root, kind) = (Root::Variable(name.into(), sort), module.system[sort].kind);
            let tree = Tree { root, arguments: Vec::new(), range: word.range, kind, depth: 1 };
            let tree = Rc::new(tree);
            add(&mut chart, Reading { tree, ambiguity: None, end: start + 1, precedence: 0 });
        }
        if word.text == "(" {
            for inner in self.at(start + 1).iter() {
                if let Some(end) = self.closing(inner) {
                    add(&mut chart, Reading { end, precedence: 0, ..inner.clone() });
                }
            }
        }
        for (symbol, notation) in module.grammar.starting_with(word.text) {
            let attempt = Attempt { symbol: *symbol, notation, start };
            self.go_on(&attempt, 0, start, &mut Vec::new(), &mut chart);
        }
        let mut found = Vec::new();
        while let Some((_, first)) = chart.pop_first() {
            self.farthest = self.farthest.max(first.end);
            for (symbol, notation) in &module.grammar.open {
                let attempt = Attempt { symbol: *symbol, notation, start };
                if notation.parts[0].admits(first.precedence) && self.fits(*symbol, &[], &first) {
                    self.go_on(&attempt, 1, first.end, &mut vec![first.clone()], &mut chart);
                }
            }
            found.push(first);
        }
        found
    }

    /// Where a term in brackets ends. `(nil).List` picks a reading by its sort.
    fn closing(&self, inner: &Reading) -> Option<usize> {
        let word = |at: usize| self.tokens.get(at).map(|it| it.text);
        word(inner.end).filter(|&it| it == ")")?;
        match word(inner.end + 1).and_then(|it| self.module.qualifier(it)) {
            Some(sort) => (!self.checks_kinds || self.module.system[sort].kind == inner.tree.kind)
                .then_some(inner.end + 2),
            None => Some(inner.end + 1),
        }
    }

    fn fits(&self, symbol: SymbolId, earlier: &[Reading], argument: &Reading) -> bool {
        let kinds = earlier.iter().map(|it| it.tree.kind);
        let wanted = self.module.kind_after(symbol, kinds);
        !self.checks_kinds || wanted.is_none_or(|it| it == argument.tree.kind)
    }

    /// Reads the rest of an operator, from one of its parts and one word on.
    fn go_on(
        &mut self,
        attempt: &Attempt<'_>,
        part: usize,
        at: usize,
        arguments: &mut Vec<Reading>,
        chart: &mut Chart,
    ) {
        self.farthest = self.farthest.max(at);
        self.work += 1;
        if self.work > FUEL {
            self.excess.get_or_insert(Excess::Work);
        }
        match attempt.notation.parts.get(part) {
            _ if self.excess.is_some() => {}
            Some(Part::Word(word)) => {
                if self.tokens.get(at).is_some_and(|it| it.text == word) {
                    self.go_on(attempt, part + 1, at + 1, arguments, chart);
                }
            }
            Some(hole) => {
                for next in self.at(at).iter() {
                    if hole.admits(next.precedence) && self.fits(attempt.symbol, arguments, next) {
                        arguments.push(next.clone());
                        deeper(|| self.go_on(attempt, part + 1, next.end, arguments, chart));
                        arguments.pop();
                    }
                }
            }
            None => add(chart, self.finish(attempt, at, arguments)),
        }
    }

    fn finish(&mut self, attempt: &Attempt<'_>, end: usize, arguments: &[Reading]) -> Reading {
        let kinds = arguments.iter().map(|it| it.tree.kind);
        let tree = Tree {
            root: Root::Symbol(attempt.symbol),
            arguments: arguments.iter().map(|it| it.tree.clone()).collect(),
            range: self.tokens[attempt.start].range.cover(self.tokens[end - 1].range),
            kind: self.module.kind_after(attempt.symbol, kinds).unwrap_or(SortId::ANY),
            depth: 1 + arguments.iter().map(|it| it.tree.depth).max().unwrap_or(0),
        };
        if tree.depth > self.module.max_nesting + 1 {
            self.excess = Some(Excess::Nesting);
        }
        let ambiguity = arguments.iter().find_map(|it| it.ambiguity);
        Reading { tree: Rc::new(tree), ambiguity, end, precedence: attempt.notation.precedence }
    }
}

struct Attempt<'a> {
    symbol: SymbolId,
    notation: &'a Notation,
    start: usize,
}

fn add(chart: &mut Chart, reading: Reading) {
    let range = reading.tree.range;
    chart
        .entry((reading.end, reading.tree.kind, reading.precedence))
        .and_modify(|first| _ = first.ambiguity.get_or_insert(first.tree.range.cover(range)))
        .or_insert(reading);
}
