//! Order-sorted, conditional term rewriting systems.
//!
//! Every rule that matches applies, so a call may have several values. Arguments are evaluated
//! when they are needed, and once. A call that no rule matches stays as it is: it is *stuck*, and
//! a term that holds it is no value.

mod evaluate;
mod lower;
mod rivals;
mod terms;

use haldi_rewriting::Variable;
use smol_str::SmolStr;
use text_size::TextRange;

pub(crate) use self::evaluate::Normaliser;
pub(crate) use self::evaluate::Nowhere;
pub use self::{
    evaluate::{Evaluation, Evaluator},
    terms::{
        Substitution, Term, clashes, head, is_instance, is_linear, map_variables, matching,
        shifted, size,
    },
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SortId(pub usize);

impl SortId {
    /// Stands for any one sort, in the signatures of `==` and `if`.
    pub const ANY: SortId = SortId(0);
    pub const BOOL: SortId = SortId(1);
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SymbolId(pub usize);

impl SymbolId {
    pub const TRUE: SymbolId = SymbolId(0);
    pub const FALSE: SymbolId = SymbolId(1);
    /// Compares normal forms. It has no rules.
    pub const EQUAL: SymbolId = SymbolId(2);
    pub const IF: SymbolId = SymbolId(3);
    /// Stands for a part of a term that is not evaluated, and may be endless.
    pub const ELIDED: SymbolId = SymbolId(4);
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct System {
    pub sorts: Vec<Sort>,
    pub symbols: Vec<Symbol>,
    pub rules: Vec<Rule>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Sort {
    pub name: SmolStr,
    /// All that are above it, directly or not.
    pub supersorts: Vec<SortId>,
    /// The same for all sorts that subsorts connect. Terms are checked by kind.
    pub kind: SortId,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Symbol {
    pub name: SmolStr,
    /// At least one, and all of the same kinds.
    pub signatures: Vec<Signature>,
    /// Whether values are made of it. It may still have rules, which simplify it.
    pub is_constructor: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Signature {
    pub arguments: Vec<SortId>,
    pub result: SortId,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Rule {
    /// No variable.
    pub left: Term,
    pub conditions: Vec<Condition>,
    pub right: Term,
    /// By their numbers.
    pub variables: Vec<(SmolStr, SortId)>,
    /// Whether it applies only where no other rule does.
    pub is_default: bool,
    /// `None` for one that is built in.
    pub range: Option<TextRange>,
}

/// Holds if the term matches the pattern, which may bind variables.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Condition {
    pub pattern: Term,
    pub term: Term,
}

impl Condition {
    pub fn that(term: Term) -> Condition {
        Condition { pattern: Term::Constructor(SymbolId::TRUE, Vec::new()), term }
    }

    pub fn is_test(&self) -> bool {
        matches!(self.pattern, Term::Constructor(SymbolId::TRUE, _))
    }
}

impl Symbol {
    pub fn new(name: &str, arguments: Vec<SortId>, result: SortId, is_constructor: bool) -> Symbol {
        let signatures = vec![Signature { arguments, result }];
        Symbol { name: name.into(), signatures, is_constructor }
    }

    pub fn arity(&self) -> usize {
        self.signatures[0].arguments.len()
    }
}

impl Rule {
    /// A rule that no one wrote, whose variables may have any sort.
    pub fn built_in(left: Term, right: Term) -> Rule {
        let count = left.variables().map(|it| it.0 + 1).max().unwrap_or(0);
        let variables = (0..count).map(|it| (format!("X{it}").into(), SortId::ANY)).collect();
        Rule { left, conditions: Vec::new(), right, variables, is_default: false, range: None }
    }

    pub fn function(&self) -> SymbolId {
        head(&self.left).expect("a left side is no variable")
    }

    /// The conditions' terms and the right side: all that the rule evaluates.
    pub fn evaluated(&self) -> impl Iterator<Item = &Term> {
        self.conditions.iter().map(|it| &it.term).chain([&self.right])
    }

    pub fn map_terms(&self, mut change: impl FnMut(&Term) -> Term) -> Rule {
        let (left, right) = (change(&self.left), change(&self.right));
        let conditions = self.conditions.iter();
        let conditions =
            conditions.map(|it| Condition { pattern: change(&it.pattern), term: change(&it.term) });
        let variables = self.variables.clone();
        Rule { left, right, conditions: conditions.collect(), variables, ..*self }
    }
}

impl Default for System {
    fn default() -> Self {
        const ANY: SortId = SortId::ANY;
        const BOOL: SortId = SortId::BOOL;
        let symbols = vec![
            Symbol::new("true", vec![], BOOL, true),
            Symbol::new("false", vec![], BOOL, true),
            Symbol::new("_==_", vec![ANY, ANY], BOOL, false),
            Symbol::new("if_then_else_fi", vec![BOOL, ANY, ANY], ANY, false),
            Symbol::new("…", vec![], ANY, true),
        ];
        let mut system = System { sorts: Vec::new(), symbols, rules: Vec::new() };
        system.add_sort("Universal");
        system.add_sort("Bool");
        let branches = [0, 1].map(|it| Term::Variable(Variable(it)));
        for (test, taken) in [SymbolId::TRUE, SymbolId::FALSE].into_iter().zip(branches.clone()) {
            let arguments = [&[system.apply(test, Vec::new())], &branches[..]].concat();
            system.rules.push(Rule::built_in(Term::Call(SymbolId::IF, arguments), taken));
        }
        system
    }
}

impl System {
    pub fn add_sort(&mut self, name: &str) -> SortId {
        let id = SortId(self.sorts.len());
        self.sorts.push(Sort { name: name.into(), supersorts: Vec::new(), kind: id });
        id
    }

    pub fn add_symbol(&mut self, symbol: Symbol) -> SymbolId {
        self.symbols.push(symbol);
        SymbolId(self.symbols.len() - 1)
    }

    pub fn symbol_ids(&self) -> impl Iterator<Item = SymbolId> + use<> {
        (0..self.symbols.len()).map(SymbolId)
    }

    pub fn sort_ids(&self) -> impl Iterator<Item = SortId> + use<> {
        (0..self.sorts.len()).map(SortId)
    }

    /// With their indices.
    pub fn rules_of(&self, function: SymbolId) -> impl Iterator<Item = (usize, &Rule)> {
        self.rules.iter().enumerate().filter(move |(_, rule)| rule.function() == function)
    }

    pub fn is_within(&self, sort: SortId, bound: SortId) -> bool {
        sort == bound || bound == SortId::ANY || self[sort].supersorts.contains(&bound)
    }

    /// Whether some terms of its kind do not have this sort, so that matching must test for it.
    pub fn is_restrictive(&self, sort: SortId) -> bool {
        self.sort_ids().any(|it| self[it].kind == self[sort].kind && !self.is_within(it, sort))
    }

    /// Whether the rule applies to every call that has the shape of its left side.
    pub fn always_applies(&self, rule: &Rule) -> bool {
        rule.conditions.is_empty()
            && is_linear(&rule.left)
            && !rule.variables.iter().any(|&(_, sort)| self.is_restrictive(sort))
    }

    pub fn apply(&self, symbol: SymbolId, arguments: Vec<Term>) -> Term {
        match self[symbol].is_constructor {
            true => Term::Constructor(symbol, arguments),
            false => Term::Call(symbol, arguments),
        }
    }

    /// The term with other symbols, each a call or a constructor as this system has it.
    pub fn rebuild(&self, term: &Term, rename: &impl Fn(SymbolId) -> SymbolId) -> Term {
        let Some(symbol) = head(term) else { return term.clone() };
        let arguments =
            term.arguments().iter().map(|it| crate::deeper(|| self.rebuild(it, rename)));
        self.apply(rename(symbol), arguments.collect())
    }
}

impl std::ops::Index<SortId> for System {
    type Output = Sort;

    fn index(&self, id: SortId) -> &Sort {
        &self.sorts[id.0]
    }
}

impl std::ops::Index<SymbolId> for System {
    type Output = Symbol;

    fn index(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id.0]
    }
}
