//! Which part of a formula made it fail.

use haldi_ltl::{Binary, Node, NodeId, Unary, Value, Variable};

use super::{
    automaton::{Automaton, State, Step},
    bdd::Bdd,
    circuit::IDENTITY,
    letter::Letter,
};
use crate::history::Stamp;

/// How a conjunct failed.
pub(crate) struct Failure {
    pub(crate) body: NodeId,
    pub(crate) culprit: Option<Culprit>,
    /// `None` stands for any value that the run has not singled out.
    pub(crate) bindings: Vec<(Variable, Option<Value>)>,
    /// The atoms that were true in the step that failed.
    pub(crate) true_atoms: Vec<NodeId>,
    pub(crate) arose: Stamp,
    /// For how many other values it failed too.
    pub(crate) others: usize,
}

/// A part of the formula that has the wrong value.
#[derive(Clone, Copy)]
pub(crate) struct Culprit {
    pub(crate) part: NodeId,
    pub(crate) holds: bool,
}

impl Automaton {
    /// Why a run cannot end in `state`: a promise that would mend it, if it were kept.
    pub(super) fn open_promise(&self, state: State) -> Option<Culprit> {
        let obligation = self.obligation(state)?;
        let mut promises = self.diagrams.support(obligation).into_iter();
        let mends = |&gate: &usize| self.diagrams.evaluate(obligation, |it| it == gate);
        let is_needed = |&gate: &usize| {
            !self
                .diagrams
                .evaluate(obligation, |it| it != gate && Some(it) != self.circuit.invariant())
        };
        let gate = promises.clone().find(mends).or_else(|| promises.find(is_needed))?;
        self.culprit(gate, false)
    }

    /// Why `letter` leads from `state` to a violation.
    pub(super) fn broken_promise(&mut self, state: State, letter: &Letter) -> Option<Culprit> {
        let step = self.evaluate(state, letter);
        let culprit = match self.obligation(state) {
            None => Some(Culprit { part: self.circuit.conjunct.formula.root(), holds: false }),
            Some(obligation) => self.diagrams.support(obligation).into_iter().find_map(|gate| {
                let is_kept = self.value(&step, self.circuit.promised(gate)).constant()?;
                let promise = self.diagrams.variable(gate);
                let as_it_is = self.diagrams.iff(promise, is_kept.into());
                let is_fatal = self.diagrams.and(obligation, as_it_is) == Bdd::FALSE;
                self.culprit(gate, is_kept).filter(|_| is_fatal)
            }),
        };
        let culprit = std::iter::successors(culprit, |&it| self.narrow(&step, it)).last();
        let is_settled = self.diagrams.settle();
        culprit.filter(|_| is_settled)
    }

    pub(super) fn true_atoms(&self, letter: &Letter) -> Vec<NodeId> {
        let tests = self.circuit.tests.iter().enumerate();
        let stated =
            tests.filter(|(test, (atom, _))| letter.contains(*test) && atom.name != IDENTITY);
        stated.map(|(_, (_, &id))| id).collect()
    }

    fn culprit(&self, gate: usize, value: bool) -> Option<Culprit> {
        let part = *self.circuit.sources.get(&gate)?;
        Some(Culprit { part, holds: value != self.circuit.wires[&part].is_negated })
    }

    /// An operand that is enough, in this step, to give the culprit its value.
    fn narrow(&mut self, step: &Step, Culprit { part, holds }: Culprit) -> Option<Culprit> {
        let circuit = self.circuit.clone();
        let suspects = match (&circuit.conjunct.formula[part], holds) {
            (Node::And(_) | Node::Unary(Unary::Always, _), false)
            | (Node::Or(_) | Node::Unary(Unary::Eventually, _), true)
            | (Node::Quantified(..), _) => circuit.conjunct.operands(part),
            (&Node::Binary(Binary::Implies, _, conclusion), false) => vec![conclusion],
            _ => return None,
        };
        let mut agrees = |it: &NodeId| self.value(step, circuit.wires[it]) == holds.into();
        suspects.into_iter().find(|it| agrees(it)).map(|part| Culprit { part, holds })
    }
}
