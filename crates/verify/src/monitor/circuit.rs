//! A conjunct in few operators, with equal subformulas shared.

use std::ops::Not;

use haldi_ltl::{Atom, Binary, Node, NodeId, Quantifier, Term, Unary, Value, Variable, deeper};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::conjunct::Conjunct;
use crate::{FxIndexMap, FxIndexSet};

/// The name of a proposition that holds of any value and itself. `x = 3` is a test of it.
pub(super) const IDENTITY: SmolStr = SmolStr::new_inline("\0=");

/// The output of a gate, perhaps negated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Wire {
    pub(super) gate: usize,
    pub(super) is_negated: bool,
}

const TRUE: Wire = Wire { gate: 0, is_negated: false };

impl Not for Wire {
    type Output = Wire;

    fn not(self) -> Wire {
        Wire { is_negated: !self.is_negated, ..self }
    }
}

/// `Next` and `Until` are false at the end of a run if they still wait for a step.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Gate {
    True,
    Test(usize),
    And(Vec<Wire>),
    Iff(Wire, Wire),
    Next(Wire),
    Until(Wire, Wire),
    Previous(Wire),
    Since(Wire, Wire),
    Same(Variable, Variable),
    Exists(Variable, Wire),
}

/// What becomes of quantifiers.
#[derive(Clone, Copy)]
pub(super) enum Variables<'a> {
    /// All are at the front. Each pair renames a variable, and those that are left are unequal.
    Lifted(&'a [(Variable, Variable)]),
    /// They stay, but for the conjunct's leading ones.
    InPlace,
}

pub(super) struct Circuit {
    pub(super) conjunct: Conjunct,
    /// Each comes after its inputs.
    pub(super) gates: FxIndexSet<Gate>,
    /// The atoms, each with a place where it is written.
    pub(super) tests: FxIndexMap<Atom, NodeId>,
    pub(super) root: Wire,
    pub(super) wires: FxHashMap<NodeId, Wire>,
    /// The innermost part of the formula that each gate stands for.
    pub(super) sources: FxHashMap<usize, NodeId>,
}

impl Circuit {
    pub(super) fn new(conjunct: &Conjunct, variables: Variables<'_>) -> Circuit {
        let mut circuit = Circuit {
            conjunct: conjunct.clone(),
            gates: FxIndexSet::from_iter([Gate::True]),
            tests: FxIndexMap::default(),
            root: TRUE,
            wires: FxHashMap::default(),
            sources: FxHashMap::default(),
        };
        circuit.root = circuit.compile(conjunct.formula.root(), variables);
        circuit
    }

    /// What must hold in the next step to keep the promise of a `Next` or an `Until`.
    pub(super) fn promised(&self, gate: usize) -> Wire {
        match self.gates[gate] {
            Gate::Next(operand) => operand,
            _ => Wire { gate, is_negated: false },
        }
    }

    /// The gate that stands for `F !f`, if the conjunct is `G f`.
    pub(super) fn invariant(&self) -> Option<usize> {
        let is_eventually = matches!(self.gates[self.root.gate], Gate::Until(TRUE, _));
        (is_eventually && self.root.is_negated).then_some(self.root.gate)
    }

    /// On a run with no steps, nothing ever holds, and so `G` of anything does.
    pub(super) fn accepts_no_steps(&self) -> bool {
        let mut values: Vec<bool> = Vec::new();
        for gate in &self.gates {
            let value = |wire: &Wire| values[wire.gate] != wire.is_negated;
            values.push(match gate {
                Gate::True => true,
                Gate::And(inputs) => inputs.iter().all(value),
                Gate::Iff(left, right) => value(left) == value(right),
                Gate::Exists(_, body) => value(body),
                _ => false,
            });
        }
        values[self.root.gate] != self.root.is_negated
    }

    fn compile(&mut self, id: NodeId, variables: Variables<'_>) -> Wire {
        let operands = self.conjunct.operands(id).into_iter();
        let inputs = operands.map(|it| deeper(|| self.compile(it, variables))).collect_vec();
        let rename = |term: &Term| match (term, variables) {
            (Term::Variable(variable), Variables::Lifted(renaming)) => {
                let pair = renaming.iter().find(|(from, _)| from == variable);
                Term::Variable(pair.map_or(*variable, |(_, to)| *to))
            }
            _ => term.clone(),
        };
        let formula = self.conjunct.formula.clone();
        let wire = match &formula[id] {
            Node::Constant(value) => constant(*value),
            Node::Atom(Atom { name, arguments }) => {
                let arguments = arguments.iter().map(rename).collect();
                self.test(Atom { name: name.clone(), arguments }, id)
            }
            Node::Equal(left, right) => self.equal([left, right].map(rename), id, variables),
            Node::And(_) => self.and(inputs),
            Node::Or(_) => !self.and(inputs.into_iter().map(Not::not)),
            Node::Unary(operator, _) => self.unary(*operator, inputs[0]),
            Node::Binary(operator, ..) => self.binary(*operator, inputs[0], inputs[1]),
            Node::Quantified(quantifier, variable, _) => match (variables, quantifier) {
                (Variables::Lifted(_), _) => inputs[0],
                _ if self.conjunct.leading.contains(variable) => inputs[0],
                (_, Quantifier::Exists) => self.gate(Gate::Exists(*variable, inputs[0])),
                (_, Quantifier::Forall) => !self.gate(Gate::Exists(*variable, !inputs[0])),
            },
        };
        self.wires.insert(id, wire);
        self.sources.entry(wire.gate).or_insert(id);
        wire
    }

    fn equal(&mut self, terms: [Term; 2], id: NodeId, variables: Variables<'_>) -> Wire {
        match (&terms, variables) {
            ([Term::Variable(left), Term::Variable(right)], Variables::InPlace) => {
                self.gate(Gate::Same(*left, *right))
            }
            ([Term::Variable(_), Term::Value(_)] | [Term::Value(_), Term::Variable(_)], _) => {
                self.test(Atom { name: IDENTITY, arguments: terms.into() }, id)
            }
            ([left, right], _) => constant(left == right),
        }
    }

    /// The values that variables are compared with.
    pub(super) fn compared_values(&self) -> impl Iterator<Item = &Value> {
        let comparisons = self.tests.keys().filter(|atom| atom.name == IDENTITY);
        comparisons.flat_map(|atom| &atom.arguments).filter_map(|term| match term {
            Term::Value(value) => Some(value),
            _ => None,
        })
    }

    fn unary(&mut self, operator: Unary, operand: Wire) -> Wire {
        match operator {
            Unary::Not => !operand,
            Unary::Next if operand == !TRUE => !TRUE,
            Unary::Next => self.gate(Gate::Next(operand)),
            Unary::Eventually => self.until(TRUE, operand),
            Unary::Always => !self.until(TRUE, !operand),
            Unary::Previous => self.gate(Gate::Previous(operand)),
            Unary::Once => self.gate(Gate::Since(TRUE, operand)),
            Unary::Historically => !self.gate(Gate::Since(TRUE, !operand)),
        }
    }

    fn binary(&mut self, operator: Binary, left: Wire, right: Wire) -> Wire {
        match operator {
            Binary::Implies => !self.and([left, !right]),
            Binary::Iff => self.gate(Gate::Iff(left, right)),
            Binary::Until => self.until(left, right),
            Binary::Release => !self.until(!left, !right),
            Binary::WeakUntil => {
                let neither = self.and([!left, !right]);
                !self.until(!right, neither)
            }
            Binary::Since => self.gate(Gate::Since(left, right)),
        }
    }

    fn until(&mut self, meanwhile: Wire, goal: Wire) -> Wire {
        if goal == !TRUE { !TRUE } else { self.gate(Gate::Until(meanwhile, goal)) }
    }

    fn and(&mut self, inputs: impl IntoIterator<Item = Wire>) -> Wire {
        let inputs = inputs.into_iter().filter(|&it| it != TRUE).sorted().dedup().collect_vec();
        let contradicts = inputs.iter().tuple_windows().any(|(left, right)| *left == !*right);
        match inputs[..] {
            [] => TRUE,
            [only] => only,
            [first, ..] if first == !TRUE || contradicts => !TRUE,
            _ => self.gate(Gate::And(inputs)),
        }
    }

    fn test(&mut self, atom: Atom, id: NodeId) -> Wire {
        let (index, _) = self.tests.insert_full(atom, id);
        self.gate(Gate::Test(index))
    }

    fn gate(&mut self, gate: Gate) -> Wire {
        Wire { gate: self.gates.insert_full(gate).0, is_negated: false }
    }
}

fn constant(value: bool) -> Wire {
    Wire { is_negated: !value, ..TRUE }
}
