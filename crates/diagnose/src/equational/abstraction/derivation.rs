//! The equations that one rule gives, if its calls give what the semantics says so far.

use haldi_dialects::system::{
    Rule, SortId, Substitution, SymbolId, Term, clashes, head, is_instance, shifted, size,
};
use itertools::Itertools;

use super::{BOTTOM, Equation, Semantics, has_bottom};
use crate::equational::terms::{overlap, variable, variable_bound, with_arguments};

/// Evaluation recurses on a rule's terms, so a rule with more symbols is not analysed.
const LARGEST_RULE: usize = 200;

pub(super) struct Derivation<'a> {
    semantics: &'a Semantics<'a>,
    /// At 0, some equations have been missed.
    pub(super) fuel: u64,
}

/// One way in which a rule's calls can turn out.
#[derive(Clone)]
struct State {
    bindings: Substitution,
    next_variable: usize,
    is_exact: bool,
}

impl State {
    fn unified(&self, a: &Term, b: &Term) -> Option<State> {
        Some(State { bindings: self.bindings.clone().unify(a, b)?, ..*self })
    }
}

impl<'a> Derivation<'a> {
    pub(super) fn new(semantics: &'a Semantics<'a>, fuel: u64) -> Self {
        Derivation { semantics, fuel }
    }

    pub(super) fn consequences(&mut self, rule: &Rule) -> Vec<Equation> {
        if rule.evaluated().chain([&rule.left]).flat_map(Term::subterms).count() > LARGEST_RULE {
            self.fuel = 0;
            return Vec::new();
        }
        let (bindings, next_variable) = (Substitution::default(), rule.variables.len());
        let mut states = vec![State { bindings, next_variable, is_exact: true }];
        for condition in &rule.conditions {
            let outcomes = states.into_iter().flat_map(|it| self.evaluate(&condition.term, it));
            states =
                outcomes.filter_map(|(value, it)| it.unified(&value, &condition.pattern)).collect();
        }
        let outcomes =
            states.into_iter().flat_map(|it| self.evaluate(&rule.right, it)).collect_vec();
        let equations = outcomes.into_iter().filter_map(|(result, state)| {
            let [call, result] = [&rule.left, &result].map(|it| state.bindings.apply(it));
            let is_certain = self.applies(rule, &call, &state)?;
            let is_useful = result != BOTTOM && !has_bottom(&call);
            is_useful.then(|| {
                Equation::cut(&call, &result, state.is_exact && is_certain, self.semantics.depth)
            })
        });
        equations.collect()
    }

    /// Whether sorts and other rules let the rule apply to all instances of the call. `None` if
    /// to none.
    fn applies(&self, rule: &Rule, call: &Term, state: &State) -> Option<bool> {
        let (system, mut is_certain) = (self.semantics.system, true);
        for (number, &(_, sort)) in rule.variables.iter().enumerate() {
            if system.is_restrictive(sort) {
                is_certain &= self.has_sort(&state.bindings.apply(&variable(number)), sort)?;
            }
        }
        let others =
            system.rules_of(rule.function()).filter(|(_, it)| rule.is_default && !it.is_default);
        for (_, other) in others {
            if system.always_applies(other) && is_instance(call, &other.left) {
                return None;
            }
            is_certain &= overlap(call, &other.left).is_none();
        }
        Some(is_certain)
    }

    fn has_sort(&self, term: &Term, sort: SortId) -> Option<bool> {
        let (system, Some(symbol)) = (self.semantics.system, head(term)) else {
            return Some(false);
        };
        let mut fits = system[symbol].signatures.iter().map(|it| system.is_within(it.result, sort));
        fits.clone().contains(&true).then(|| fits.all(|it| it))
    }

    fn evaluate(&mut self, term: &Term, state: State) -> Vec<(Term, State)> {
        let Some(symbol) = head(term) else { return vec![(term.clone(), state)] };
        let meaning = self.semantics.functions.get(&symbol);
        let mut outcomes = Vec::from_iter(meaning.map(|_| (BOTTOM, state.clone())));
        if let (SymbolId::IF, [test, then, otherwise]) = (symbol, term.arguments()) {
            for (value, state) in self.evaluate(test, state) {
                for (truth, branch) in [(SymbolId::TRUE, then), (SymbolId::FALSE, otherwise)] {
                    if let Some(state) = state.unified(&value, &Term::Constructor(truth, vec![])) {
                        outcomes.extend(self.evaluate(branch, state));
                    }
                }
            }
            return outcomes;
        }
        for (arguments, state) in self.evaluate_all(term.arguments(), state) {
            match meaning {
                None => outcomes.push((with_arguments(term, arguments), state)),
                Some(_) if symbol == SymbolId::EQUAL => outcomes.extend(compare(&arguments, state)),
                Some(meaning) => {
                    let call = state.bindings.apply(&Term::Call(symbol, arguments));
                    let fitting = meaning.equations.iter().filter(|it| !clashes(&it.call, &call));
                    outcomes.extend(fitting.filter_map(|it| self.apply(it, &call, &state)));
                }
            }
        }
        outcomes
    }

    fn evaluate_all(&mut self, terms: &[Term], state: State) -> Vec<(Vec<Term>, State)> {
        let mut rows = vec![(Vec::new(), state)];
        for term in terms {
            for (row, state) in std::mem::take(&mut rows) {
                let Some(fuel) = self.fuel.checked_sub(1) else { return Vec::new() };
                self.fuel = fuel;
                let outcomes = self.evaluate(term, state).into_iter();
                rows.extend(outcomes.map(|(value, state)| ([&row[..], &[value]].concat(), state)));
            }
        }
        rows
    }

    fn apply(&mut self, equation: &Equation, call: &Term, state: &State) -> Option<(Term, State)> {
        // Unification takes quadratic time, and a large depth allows large terms.
        let weight = (size(call) + size(&equation.result)) / 10;
        self.fuel = self.fuel.saturating_sub(1 + (weight * weight) as u64);
        (self.fuel > 0).then_some(())?;
        let [left, result] =
            [&equation.call, &equation.result].map(|it| shifted(it, state.next_variable));
        let mut state = state.unified(&left, call)?;
        state.next_variable =
            variable_bound(&left).max(variable_bound(&result)).max(state.next_variable);
        state.is_exact &= equation.is_exact;
        Some((result, state))
    }
}

/// The outcomes of `==`.
fn compare(sides: &[Term], state: State) -> Vec<(Term, State)> {
    let truth = |it| Term::Constructor(it, Vec::new());
    let [a, b] = [0, 1].map(|it| state.bindings.apply(&sides[it]));
    if has_bottom(&a) || has_bottom(&b) {
        // A stuck term is compared as it stands, and an endless one as far as it differs.
        let state = State { is_exact: false, ..state };
        return [SymbolId::TRUE, SymbolId::FALSE].map(|it| (truth(it), state.clone())).into();
    }
    let equal = state.unified(&a, &b).map(|it| (truth(SymbolId::TRUE), it));
    let state = State { is_exact: state.is_exact && equal.is_none(), ..state };
    equal.into_iter().chain((a != b).then(|| (truth(SymbolId::FALSE), state))).collect()
}
