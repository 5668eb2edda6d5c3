//! The semantics of formulas on finite runs, read off their definition with no cleverness.

use std::collections::BTreeSet;

use haldi_ltl::{Binary, Fact, Formula, Node, NodeId, Quantifier, Term, Unary, Value, Variable};

/// What is true in a step.
pub(crate) type Step = BTreeSet<Fact>;

/// `domain` has the run's values, and as many others as quantifiers are nested.
pub(crate) fn holds(formula: &Formula, run: &[Step], domain: &[Value]) -> bool {
    Reading { formula, run, domain }.at(formula.root(), 0, &[])
}

struct Reading<'a> {
    formula: &'a Formula,
    run: &'a [Step],
    domain: &'a [Value],
}

impl Reading<'_> {
    fn at(&self, part: NodeId, now: usize, scope: &[(Variable, &Value)]) -> bool {
        let at = |part: &NodeId, step| self.at(*part, step, scope);
        let value = |term: &Term| match term {
            Term::Variable(variable) => {
                scope.iter().find(|it| it.0 == *variable).map(|it| it.1.clone())
            }
            Term::Value(value) => Some(value.clone()),
            Term::Any => None,
        };
        let (mut future, mut past) = (now..self.run.len(), 0..=now);
        match &self.formula[part] {
            Node::Constant(value) => *value,
            Node::Atom(atom) => self.run[now].iter().any(|fact| {
                let mut pairs = atom.arguments.iter().zip(&fact.arguments);
                (&fact.name, fact.arguments.len()) == (&atom.name, atom.arguments.len())
                    && pairs.all(|(term, found)| value(term).is_none_or(|it| it == *found))
            }),
            Node::Equal(left, right) => value(left) == value(right),
            Node::And(operands) => operands.iter().all(|it| at(it, now)),
            Node::Or(operands) => operands.iter().any(|it| at(it, now)),
            Node::Unary(operator, f) => match operator {
                Unary::Not => !at(f, now),
                Unary::Next => now + 1 < self.run.len() && at(f, now + 1),
                Unary::Previous => now > 0 && at(f, now - 1),
                Unary::Eventually => future.any(|i| at(f, i)),
                Unary::Always => future.all(|i| at(f, i)),
                Unary::Once => past.any(|i| at(f, i)),
                Unary::Historically => past.all(|i| at(f, i)),
            },
            Node::Binary(operator, f, g) => match operator {
                Binary::Implies => !at(f, now) || at(g, now),
                Binary::Iff => at(f, now) == at(g, now),
                Binary::Until => future.any(|i| at(g, i) && (now..i).all(|j| at(f, j))),
                Binary::WeakUntil => future.all(|i| at(f, i) || (now..=i).any(|j| at(g, j))),
                Binary::Release => future.all(|i| at(g, i) || (now..i).any(|j| at(f, j))),
                Binary::Since => past.any(|i| at(g, i) && (i + 1..=now).all(|j| at(f, j))),
            },
            Node::Quantified(quantifier, variable, body) => {
                let with = |value| self.at(*body, now, &[scope, &[(*variable, value)]].concat());
                match quantifier {
                    Quantifier::Forall => self.domain.iter().all(with),
                    Quantifier::Exists => self.domain.iter().any(with),
                }
            }
        }
    }
}
