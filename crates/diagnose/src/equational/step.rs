//! One step of the program on top of its specification, as more functions of the same system.
//!
//! The copy of a function calls the specification wherever the original calls a function that has
//! one. So the copy's semantics is one step of the consequence operator from the intended
//! semantics, and a copy that is wrong is wrong by its own fault, or by that of a helper.

use haldi_dialects::system::{Rule, Symbol, SymbolId, System, Term};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::{
    problem::Problem,
    terms::{reach, with_head},
};

pub(super) struct Step {
    pub(super) system: System,
    /// By the program's function.
    pub(super) copies: IndexMap<SymbolId, SymbolId>,
    /// For each rule of a specified function, by its index, a copy with no other rule.
    pub(super) probes: IndexMap<usize, SymbolId>,
    /// The indices of the rules that were copied, by those of their copies.
    pub(super) originals: FxHashMap<usize, usize>,
}

impl Step {
    pub(super) fn new(problem: &Problem) -> Step {
        let (original, mut system) = (&problem.system, problem.system.clone());
        let is_fixed = |it: SymbolId| it <= SymbolId::ELIDED || original[it].is_constructor;
        let roots =
            problem.subjects.iter().map(|it| it.function).chain(problem.vocabulary.iter().copied());
        let functions = reach(original, roots.filter(|&it| !is_fixed(it)), is_fixed).into_iter();
        let copies = functions.map(|it| (it, system.add_symbol(original[it].clone()))).collect();
        let mut step =
            Step { system, copies, probes: IndexMap::new(), originals: FxHashMap::default() };
        for (index, rule) in original.rules.iter().enumerate() {
            let Some(&copy) = step.copies.get(&rule.function()) else { continue };
            step.copy(problem, index, copy, None);
            if problem.subject(rule.function()).is_some() {
                step.add_probe(problem, index);
            }
        }
        step
    }

    fn add_probe(&mut self, problem: &Problem, index: usize) {
        let rule = &problem.system.rules[index];
        let symbol: &Symbol = &problem.system[rule.function()];
        let probe = self.system.add_symbol(symbol.clone());
        self.probes.insert(index, probe);
        self.copy(problem, index, probe, None);
        if rule.is_default {
            // The other rules still hold a default one back, and give nothing themselves.
            let nothing = self.system.add_symbol(symbol.clone());
            for (other, it) in
                problem.system.rules_of(rule.function()).filter(|(_, it)| !it.is_default)
            {
                self.copy(problem, other, probe, Some(with_head(&it.left, nothing)));
            }
        }
    }

    fn copy(&mut self, problem: &Problem, index: usize, owner: SymbolId, right: Option<Term>) {
        let rule = &problem.system.rules[index];
        let copy = rule.map_terms(|it| self.system.rebuild(it, &|it| self.callee(problem, it)));
        let (left, right) = (with_head(&copy.left, owner), right.unwrap_or(copy.right.clone()));
        self.originals.insert(self.system.rules.len(), index);
        self.system.rules.push(Rule { left, right, ..copy });
    }

    /// What a copy uses where its original uses this symbol.
    pub(super) fn callee(&self, problem: &Problem, symbol: SymbolId) -> SymbolId {
        let reference = problem.subject(symbol).map(|it| it.reference);
        reference.or(self.copies.get(&symbol).copied()).unwrap_or(symbol)
    }
}
