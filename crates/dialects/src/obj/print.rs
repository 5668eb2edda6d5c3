//! Terms and equations as text that reads back the same, spaced as Maude prints them.

use itertools::Itertools;

use super::{
    Module,
    notation::{Notation, Part},
    tokens::is_punctuation,
};
use crate::system::{Rule, SortId, SymbolId, Term};

/// A term is printed from these in prefix order, so that its depth does not matter.
#[derive(Clone, Copy)]
pub(super) enum Item<'a> {
    Symbol(SymbolId),
    Variable(&'a str),
}

/// An operator that is being printed.
struct Open {
    symbol: SymbolId,
    next_part: usize,
    has_brackets: bool,
}

#[derive(Default)]
struct Line {
    text: String,
    wants_space: bool,
}

impl Line {
    fn push(&mut self, word: &str) {
        let is_tight = is_punctuation(word);
        if self.wants_space && !is_tight {
            self.text.push(' ');
        }
        self.text.push_str(word);
        self.wants_space = !is_tight;
    }

    /// A bracket that groups is set off from the word before it, and one of a call is not.
    fn open_group(&mut self) {
        self.text.push_str(if self.wants_space { " (" } else { "(" });
        self.wants_space = false;
    }
}

impl Module {
    /// `names` holds those of the variables, by their numbers.
    pub fn show(&self, term: &Term, names: &[impl AsRef<str>]) -> String {
        self.print(term.subterms().map(|it| match *it {
            Term::Variable(variable) => {
                Item::Variable(names.get(variable.0).map_or("_", AsRef::as_ref))
            }
            Term::Constructor(symbol, _) | Term::Call(symbol, _) => Item::Symbol(symbol),
        }))
    }

    pub fn show_rule(&self, rule: &Rule) -> String {
        let names = rule.variables.iter().map(|(name, _)| name).collect_vec();
        let show = |term| self.show(term, &names);
        let mut conditions = rule.conditions.iter().map(|it| match it.is_test() {
            true => show(&it.term),
            false => format!("{} := {}", show(&it.pattern), show(&it.term)),
        });
        let (left, right) = (show(&rule.left), show(&rule.right));
        let end = if rule.is_default { "[owise] ." } else { "." };
        match rule.conditions.is_empty() {
            true => format!("eq {left} = {right} {end}"),
            false => format!("ceq {left} = {right} if {} {end}", conditions.join(" /\\ ")),
        }
    }

    pub(super) fn print<'a>(&self, items: impl Iterator<Item = Item<'a>>) -> String {
        let (mut line, mut open) = (Line::default(), Vec::<Open>::new());
        for item in items {
            match item {
                Item::Variable(name) => line.push(name),
                Item::Symbol(symbol) => {
                    let has_brackets =
                        open.last().is_some_and(|it| self.needs_brackets(it, symbol));
                    if has_brackets {
                        line.open_group();
                    }
                    open.push(Open { symbol, next_part: 0, has_brackets });
                }
            }
            // On to the next hole.
            while let Some(top) = open.last_mut() {
                let notation = self.notation_of(top.symbol);
                top.next_part += 1;
                match notation.parts.get(top.next_part - 1) {
                    Some(Part::Hole(_)) => break,
                    Some(Part::Word(word)) => {
                        line.push(word);
                        if word == "," && !notation.is_mixfix {
                            line.text.push(' ');
                        }
                    }
                    None => {
                        line.text.extend(top.has_brackets.then_some(')'));
                        line.wants_space = true;
                        open.pop();
                    }
                }
            }
        }
        line.text
    }

    fn notation_of(&self, symbol: SymbolId) -> &Notation {
        &self.operators[symbol.0].notation
    }

    fn needs_brackets(&self, parent: &Open, symbol: SymbolId) -> bool {
        let (outer, inner) = (self.notation_of(parent.symbol), self.notation_of(symbol));
        let hole = parent.next_part - 1;
        if !inner.is_mixfix {
            return !outer.parts[hole].admits(0);
        }
        // Whether the argument at one end of the inner operator could be read as the outer one.
        let kind = |sort: SortId| self.system[sort].kind;
        let (sorts, result) = (
            &self.system[symbol].signatures[0].arguments,
            self.system[parent.symbol].signatures[0].result,
        );
        let captures = |part: Option<&Part>, sort: Option<&_>| {
            part.is_some_and(|it| it.admits(outer.precedence))
                && sort.is_some_and(|&it| kind(it) == kind(result) || it == SortId::ANY)
        };
        let has_bare_comma = inner.precedence > 0 && inner.words().contains(",");
        !outer.parts[hole].admits(inner.precedence)
            || (hole == 0 && captures(inner.parts.last(), sorts.last()))
            || (hole + 1 == outer.parts.len() && captures(inner.parts.first(), sorts.first()))
            || (has_bare_comma && !outer.is_mixfix && self.system[parent.symbol].arity() > 1)
    }
}
