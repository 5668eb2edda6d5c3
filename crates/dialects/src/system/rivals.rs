//! Which rules can give a call different values.
//!
//! Equations often overlap and agree, as `X + 0 = X` and `s(X) + Y = s(X + Y)` do. Trying both at
//! every call would find the one value exponentially often, so only rivals make a choice.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{
    Rule, Substitution, SymbolId, System, Term, clashes, head, map_variables, shifted,
    terms::matching,
};

/// The rewrite steps that may be spent on each side of an overlap.
const JOIN_STEPS: usize = 16;
const LARGEST_JOINED: usize = 200;

#[derive(Default)]
pub(super) struct Rivals {
    /// Whether all overlaps of a function are known to end in the same term.
    is_confluent: FxHashMap<SymbolId, bool>,
}

impl Rivals {
    /// The later rules that must be tried as well where this one applies.
    pub(super) fn of(&mut self, system: &System, index: usize) -> Vec<usize> {
        let rule = &system.rules[index];
        if self.is_confluent(system, rule.function()) {
            return Vec::new();
        }
        let later = system.rules_of(rule.function()).filter(|&(other, _)| other > index);
        let rivals = later.filter(|(_, other)| overlap(rule, other).is_some_and(|(a, b)| a != b));
        rivals.map(|(other, _)| other).collect()
    }

    fn is_confluent(&mut self, system: &System, function: SymbolId) -> bool {
        if let Some(&known) = self.is_confluent.get(&function) {
            return known;
        }
        // Its own rules may be used to join its overlaps.
        self.is_confluent.insert(function, true);
        let rules = system.rules_of(function).map(|(_, rule)| rule).collect_vec();
        let pairs = rules.iter().tuple_combinations();
        let mut overlaps = pairs.filter_map(|(a, b)| overlap(a, b));
        let is_confluent =
            overlaps.all(|(a, b)| self.simplified(system, a) == self.simplified(system, b));
        self.is_confluent.insert(function, is_confluent);
        is_confluent
    }

    fn simplified(&mut self, system: &System, mut term: Term) -> Term {
        for _ in 0..JOIN_STEPS {
            if term.subterms().nth(LARGEST_JOINED).is_some() || !self.step(system, &mut term) {
                break;
            }
        }
        term
    }

    /// Rewrites the outermost call that has only one way to go.
    fn step(&mut self, system: &System, term: &mut Term) -> bool {
        let Some(function) = head(term) else { return false };
        let mut certain =
            system.rules_of(function).filter(|(_, it)| !it.is_default && system.always_applies(it));
        let reduct = certain.find_map(|(_, rule)| {
            let bindings = matching(term, &rule.left)?;
            Some(map_variables(&rule.right, &mut |it| bindings[&it].clone()))
        });
        if let Some(reduct) = reduct
            && crate::deeper(|| self.is_confluent(system, function))
        {
            *term = reduct;
            return true;
        }
        match term {
            Term::Variable(_) => false,
            Term::Constructor(_, parts) | Term::Call(_, parts) => {
                parts.iter_mut().any(|part| self.step(system, part))
            }
        }
    }
}

/// What the two rules give for the most general call that both match.
fn overlap(a: &Rule, b: &Rule) -> Option<(Term, Term)> {
    if a.is_default != b.is_default || clashes(&a.left, &b.left) {
        return None;
    }
    let offset = a.variables.len();
    let unifier = Substitution::default().unify(&a.left, &shifted(&b.left, offset))?;
    Some((unifier.apply(&a.right), unifier.apply(&shifted(&b.right, offset))))
}
