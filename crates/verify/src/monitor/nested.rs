//! The monitor of a conjunct with a quantifier that cannot be moved to the front, such as
//! `G (read -> exists t. !logout(t) S login(t))`.
//!
//! It unfolds promises as the [automaton](super::automaton) does, but a quantified function of
//! promises is a variable too. Such states hardly ever recur, so each step builds a new one from
//! the last, at a cost that grows with the values that are singled out.

mod cases;
mod step;

use std::{
    collections::BTreeSet,
    hash::{Hash, Hasher},
    sync::Arc,
};

use haldi_ltl::{Term, Variable};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use self::cases::{Cases, Key};
use super::{
    Limits,
    bdd::{Bdd, Diagrams},
    blame::Failure,
    circuit::{Circuit, Gate, Variables},
    conjunct::Conjunct,
    observation::{Binding, Effect},
    part::Progress,
};
use crate::{FxIndexSet, Reason, history::Stamp};

struct Plan {
    circuit: Arc<Circuit>,
    /// For each gate, from the outermost.
    free: Vec<Vec<Variable>>,
    /// The variables that are compared with each other.
    compared: Vec<Variable>,
    limits: Limits,
}

/// A variable of a decision diagram. Its free variables have the values of the case that it is in.
#[derive(PartialEq, Eq, Hash)]
enum Unknown {
    /// That a `Next` or an `Until` is kept in the next step.
    Promise(usize),
    /// That some case of an `Exists` comes true.
    Any(usize, Cases<Bdd>),
}

#[derive(Clone, Copy)]
struct Obligation {
    function: Bdd,
    is_at_rest: bool,
    arose: Stamp,
}

/// All that is known after a step.
struct Residue {
    diagrams: Diagrams,
    unknowns: FxIndexSet<Unknown>,
    /// By the leading variables. `None` before the first step.
    obligations: Option<Cases<Obligation>>,
    /// For each past gate, by its free variables.
    remembered: FxHashMap<usize, Cases<Bdd>>,
}

type Truths = BTreeSet<(usize, Binding)>;

#[derive(Clone)]
pub(super) struct Nested {
    plan: Arc<Plan>,
    residue: Arc<Residue>,
    held: Truths,
    passing: Truths,
}

impl Nested {
    pub(super) fn new(conjunct: &Conjunct, limits: Limits) -> Nested {
        let circuit = Arc::new(Circuit::new(conjunct, Variables::InPlace));
        let free = free_variables(&circuit);
        let plan = Arc::new(Plan { circuit, free, compared: conjunct.compared(), limits });
        let residue = Arc::new(Residue::new(limits));
        Nested { plan, residue, held: Truths::new(), passing: Truths::new() }
    }

    pub(super) fn circuit(&self) -> &Arc<Circuit> {
        &self.plan.circuit
    }

    pub(super) fn note(&mut self, test: usize, binding: Binding, effect: Effect) {
        match effect {
            Effect::Set => self.held.insert((test, binding)),
            Effect::Release => self.held.remove(&(test, binding)),
            Effect::Pass => self.passing.insert((test, binding)),
        };
    }

    pub(super) fn advance(&mut self, now: Stamp) -> Result<Progress, Reason> {
        self.residue = Arc::new(step::take(self, now)?);
        self.passing.clear();
        Ok(match self.failure(|function| function == Bdd::FALSE) {
            Some(failure) => Progress::Violated(Box::new(failure)),
            None if self.failure(|function| function != Bdd::TRUE).is_none() => Progress::Satisfied,
            None => Progress::Open,
        })
    }

    /// How the conjunct fails if the run ends here.
    pub(super) fn open_obligation(&self) -> Option<Failure> {
        let Residue { diagrams, unknowns, obligations, .. } = &*self.residue;
        if obligations.is_none() {
            return (!self.plan.circuit.accepts_no_steps()).then(|| self.bare_failure());
        }
        let mut at_end: Vec<bool> = Vec::new();
        for unknown in unknowns {
            at_end.push(match unknown {
                Unknown::Promise(_) => false,
                Unknown::Any(_, cases) => {
                    cases.leaves().any(|(_, &case)| diagrams.evaluate(case, |it| at_end[it]))
                }
            });
        }
        self.failure(|function| !diagrams.evaluate(function, |it| at_end[it]))
    }

    /// The oldest of the obligations that fail.
    fn failure(&self, fails: impl Fn(Bdd) -> bool) -> Option<Failure> {
        let obligations = self.residue.obligations.as_ref()?.leaves();
        let failed = obligations.filter(|(_, it)| fails(it.function)).collect_vec();
        let (path, oldest) = failed.iter().min_by_key(|(_, it)| it.arose.number)?;
        let mut bindings: Vec<(Variable, Option<_>)> = Vec::new();
        for (&variable, key) in self.plan.leading().iter().zip(path) {
            let value = match key {
                Some(Key::Value(value)) => Some(value.clone()),
                Some(Key::Same(outer)) => {
                    bindings.iter().find(|it| it.0 == *outer).and_then(|it| it.1.clone())
                }
                None => None,
            };
            bindings.push((variable, value));
        }
        let (arose, others) = (oldest.arose, failed.len() - 1);
        Some(Failure { bindings, arose, others, ..self.bare_failure() })
    }

    fn bare_failure(&self) -> Failure {
        let (culprit, bindings, true_atoms, arose, others) = Default::default();
        let body = self.plan.circuit.conjunct.body;
        Failure { body, culprit, bindings, true_atoms, arose, others }
    }
}

impl Plan {
    fn leading(&self) -> &[Variable] {
        &self.free[self.circuit.root.gate]
    }
}

impl Residue {
    fn new(limits: Limits) -> Residue {
        let (unknowns, obligations, remembered) = Default::default();
        Residue { diagrams: Diagrams::new(limits.decisions()), unknowns, obligations, remembered }
    }
}

fn free_variables(circuit: &Circuit) -> Vec<Vec<Variable>> {
    let mut free: Vec<Vec<Variable>> = Vec::new();
    for gate in &circuit.gates {
        let variables = match gate {
            Gate::True => Vec::new(),
            Gate::Test(test) => {
                let atom = circuit.tests.get_index(*test).into_iter();
                atom.flat_map(|(it, _)| &it.arguments).filter_map(Term::variable).collect()
            }
            Gate::Same(left, right) => vec![*left, *right],
            Gate::And(inputs) => inputs.iter().flat_map(|it| &free[it.gate]).copied().collect(),
            Gate::Next(input) | Gate::Previous(input) => free[input.gate].clone(),
            Gate::Iff(left, right) | Gate::Until(left, right) | Gate::Since(left, right) => {
                [&free[left.gate][..], &free[right.gate]].concat()
            }
            Gate::Exists(bound, body) => {
                free[body.gate].iter().copied().filter(|it| it != bound).collect()
            }
        };
        free.push(variables.into_iter().sorted().dedup().collect());
    }
    free
}

/// When an obligation arose makes no difference to verdicts.
impl PartialEq for Obligation {
    fn eq(&self, other: &Obligation) -> bool {
        self.function == other.function
    }
}

impl Hash for Obligation {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.function.hash(hasher);
    }
}

impl Hash for Nested {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let Residue { diagrams, unknowns, obligations, remembered } = &*self.residue;
        diagrams.decisions().for_each(|decision| decision.hash(hasher));
        unknowns.iter().for_each(|unknown| unknown.hash(hasher));
        obligations.hash(hasher);
        super::unordered_hash(remembered).hash(hasher);
    }
}
