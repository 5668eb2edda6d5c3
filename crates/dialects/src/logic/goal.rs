//! What a branch has yet to show, and the ways in which it could go on with that.

use std::sync::Arc;

use haldi_core::Span;
use itertools::Itertools;

use super::{
    memory::{Chain, Meter},
    substitution::Value,
    term::{Term, Variable},
    theory::{Application, Theory},
    unify::{Unifier, split},
};

#[derive(Clone)]
pub(super) struct Goal {
    /// An equation is the sequence of its sides.
    pub(super) term: Term,
    pub(super) is_equation: bool,
    /// How many of its last items are results.
    pub(super) results: usize,
    pub(super) site: Span,
    /// The step of its branch that made it.
    pub(super) born: u64,
    /// How many of the goals that led to it were ground, so that their proofs bind nothing outside.
    pub(super) tests: u32,
    /// Has a bit for the name of each of those goals.
    pub(super) lineage: u64,
    /// Whether it may be part of an endless recursion.
    pub(super) may_diverge: bool,
    /// The rule instances that led to it. Only debug code keeps them.
    pub(super) callers: Chain<Instance>,
    /// Kept for as long as the term stays the same.
    pub(super) outlook: Option<Arc<Outlook>>,
}

/// A rule that has been applied.
pub(super) struct Instance {
    pub(super) goal: Term,
    pub(super) results: usize,
    pub(super) site: Span,
    pub(super) rule: usize,
    pub(super) base: u64,
    pub(super) number: u64,
}

pub(super) enum Alternative {
    Rule(Application),
    /// Of an equation.
    Case(Unifier),
}

pub(super) struct Outlook {
    pub(super) alternatives: Vec<Alternative>,
    pub(super) risk: Risk,
    /// The variables to which every alternative gives a constructor.
    pub(super) inspected: Vec<Variable>,
    _meter: Meter,
}

/// How likely it is that choosing among the alternatives leads to endless guessing.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Risk {
    /// The choice is among facts, or works on a ground argument.
    Bounded,
    /// It uses up what is known of the goal, and may then be blind.
    Informed,
    Blind,
}

impl Alternative {
    pub(super) fn unifier(&self) -> &Unifier {
        match self {
            Alternative::Rule(Application { unifier, .. }) | Alternative::Case(unifier) => unifier,
        }
    }
}

impl Goal {
    pub(super) fn result_terms(&self) -> &[Term] {
        let items = self.term.items();
        &items[items.len() - self.results..]
    }

    /// `fresh` is the first serial number that the branch has not used.
    pub(super) fn look_ahead(&mut self, theory: &Theory, fresh: &mut u64) -> &Outlook {
        self.outlook.get_or_insert_with(|| {
            let base = *fresh;
            let (alternatives, risk) = match self.term.items() {
                [left, right] if self.is_equation => {
                    *fresh += 2;
                    let cases = split(left, right, base);
                    let is_solved = cases.iter().all(|it| it.open.is_empty());
                    let risk = if is_solved { Risk::Bounded } else { Risk::Blind };
                    (cases.into_iter().map(Alternative::Case).collect_vec(), risk)
                }
                _ => {
                    let applications = theory.applications(&self.term, base).collect_vec();
                    *fresh = applications.iter().map(|it| theory.end_of(it)).fold(base, u64::max);
                    let risk = risk(theory, &self.term, &applications);
                    (applications.into_iter().map(Alternative::Rule).collect(), risk)
                }
            };
            let bindings: usize = alternatives.iter().map(|it| it.unifier().bindings.len()).sum();
            let bytes = size_of_val(&*alternatives) + 2 * bindings * size_of::<(Variable, Value)>();
            let inspected = if self.results > 0 { inspected(&alternatives) } else { Vec::new() };
            Arc::new(Outlook { alternatives, risk, inspected, _meter: Meter::new(bytes) })
        })
    }

    /// The bit that it adds to the lineage of its conditions.
    pub(super) fn mark(term: &Term) -> u64 {
        term.name().fingerprint().map_or(u64::MAX, |name| 1 << (name.0 >> 122))
    }
}

fn inspected(alternatives: &[Alternative]) -> Vec<Variable> {
    let Some(first) = alternatives.first() else { return Vec::new() };
    let is_inspected = |&variable: &Variable| {
        let term = Term::Variable(variable);
        alternatives.iter().all(|it| it.unifier().bindings.resolve(&term).as_variable().is_none())
    };
    first.unifier().bindings.iter().map(|(variable, _)| variable).filter(is_inspected).collect()
}

fn risk(theory: &Theory, goal: &Term, applications: &[Application]) -> Risk {
    if applications.len() < 2 || goal.is_ground() {
        return Risk::Bounded;
    }
    let has_input = goal.items().iter().skip(1).any(Term::is_ground);
    let of_condition = |condition: Term| match is_recursive(goal, &condition) {
        true if ground_sizes(&condition).lt(ground_sizes(goal)) => Risk::Bounded,
        true if replaces_input(goal, &condition) => Risk::Bounded,
        true if condition.size() < goal.size() => Risk::Informed,
        true => Risk::Blind,
        false if has_input => Risk::Bounded,
        false => Risk::Informed,
    };
    let one_of_each_rule = applications.iter().dedup_by(|a, b| a.rule == b.rule);
    let conditions = one_of_each_rule.flat_map(|it| theory.conditions(it));
    conditions.map(of_condition).max().unwrap_or(Risk::Bounded)
}

/// Whether a ground argument gives way to one that the other conditions have yet to compute.
fn replaces_input(goal: &Term, condition: &Term) -> bool {
    goal.items().iter().zip(condition.items()).any(|(old, new)| old.is_ground() && !new.is_ground())
}

fn is_recursive(goal: &Term, condition: &Term) -> bool {
    goal.name().fingerprint() == condition.name().fingerprint()
}

/// Whether the condition is a smaller goal of the same name, in an order without endless descents.
pub(super) fn descends(goal: &Term, condition: &Term) -> bool {
    let order = ground_sizes(condition).cmp(ground_sizes(goal));
    is_recursive(goal, condition) && order.then(condition.size().cmp(&goal.size())).is_lt()
}

fn ground_sizes(goal: &Term) -> impl Iterator<Item = u64> {
    goal.items().iter().map(|it| if it.is_ground() { it.size() } else { u64::MAX })
}
