//! A formula taken apart. Each conjunct gets an automaton of its own, which avoids their product,
//! and has its quantifiers moved to the front where that keeps its meaning.

use haldi_ltl::{Binary, Formula, Node, NodeId, Quantifier, Term, Unary, Variable, deeper};
use itertools::Itertools;

/// More variables than this are not worth a tree with a level for each.
const MAX_PREFIX: usize = 16;

/// `G (a & forall x. b & c)` has the conjuncts `G a`, `G forall x. b` and `G forall x. c`.
#[derive(Clone)]
pub(super) struct Conjunct {
    pub(super) formula: Formula,
    /// Each `&` on the way down to the body, with the operand that is meant.
    chosen: Vec<(NodeId, NodeId)>,
    pub(super) body: NodeId,
    /// The variables of the `forall`s above the body.
    pub(super) leading: Vec<Variable>,
    /// Whether there is a `G` above the body.
    is_invariant: bool,
}

pub(super) type Prefix = Vec<(Quantifier, Variable)>;

impl Conjunct {
    pub(super) fn all(formula: &Formula) -> Vec<Conjunct> {
        let (formula, body) = (formula.clone(), formula.root());
        let whole =
            Conjunct { formula, chosen: vec![], body, leading: vec![], is_invariant: false };
        let (mut pending, mut conjuncts) = (vec![whole], Vec::new());
        while let Some(mut it) = pending.pop() {
            match &it.formula[it.body] {
                Node::And(operands) => pending.extend(operands.iter().rev().map(|&body| {
                    let chosen = it.chosen.iter().copied().chain([(it.body, body)]).collect();
                    Conjunct { chosen, body, ..it.clone() }
                })),
                &Node::Unary(Unary::Always, body) => {
                    pending.push(Conjunct { body, is_invariant: true, ..it });
                }
                &Node::Quantified(Quantifier::Forall, variable, body) => {
                    it.leading.push(variable);
                    pending.push(Conjunct { body, ..it });
                }
                _ => conjuncts.push(it),
            }
        }
        conjuncts
    }

    /// The operands of a node that belong to this conjunct.
    pub(super) fn operands(&self, id: NodeId) -> Vec<NodeId> {
        match self.chosen.iter().find(|(conjunction, _)| *conjunction == id) {
            Some(&(_, operand)) => vec![operand],
            None => self.formula[id].operands(),
        }
    }

    fn nodes(&self) -> impl Iterator<Item = &Node> {
        let mut pending = vec![self.body];
        std::iter::from_fn(move || {
            let node = &self.formula[pending.pop()?];
            pending.extend(node.operands());
            Some(node)
        })
    }

    /// Whether a violation on any suffix of a run is a violation on the run.
    pub(super) fn ignores_the_past(&self) -> bool {
        let looks_back = |node: &Node| {
            matches!(
                node,
                Node::Unary(Unary::Previous | Unary::Once | Unary::Historically, _)
                    | Node::Binary(Binary::Since, ..)
            )
        };
        self.is_invariant && !self.nodes().any(looks_back)
    }

    /// The variables that are compared with each other.
    pub(super) fn compared(&self) -> Vec<Variable> {
        let pairs = self.nodes().filter_map(|node| match node {
            Node::Equal(Term::Variable(left), Term::Variable(right)) => Some([*left, *right]),
            _ => None,
        });
        pairs.flatten().sorted().dedup().collect()
    }

    /// How many atoms and comparisons have the variable.
    pub(super) fn uses(&self, variable: Variable) -> usize {
        let term = Term::Variable(variable);
        let has_it = |node: &&Node| match node {
            Node::Atom(atom) => atom.arguments.contains(&term),
            Node::Equal(left, right) => *left == term || *right == term,
            _ => false,
        };
        self.nodes().filter(has_it).count()
    }

    /// The quantifiers as they stand at the front, if all of them can be moved there.
    pub(super) fn prefix(&self) -> Option<Prefix> {
        let mut prefix = Prefix::new();
        let passage = Passage { forall: true, exists: true, is_negated: false };
        self.lift(self.formula.root(), passage, &mut prefix)?;
        // An event that leaves a variable open visits all its values, so the rare ones go last.
        for block in prefix.chunk_by_mut(|left, right| left.0 == right.0) {
            block.sort_by_cached_key(|&(_, variable)| std::cmp::Reverse(self.uses(variable)));
        }
        Some(prefix)
    }

    fn lift(&self, id: NodeId, passage: Passage, prefix: &mut Prefix) -> Option<()> {
        use Quantifier::{Exists, Forall};
        let sides = match self.formula[id] {
            Node::Quantified(quantifier, variable, _) if self.uses(variable) > 0 => {
                if !passage.admits(quantifier) || prefix.len() == MAX_PREFIX {
                    return None;
                }
                let lifted = if passage.is_negated { quantifier.dual() } else { quantifier };
                prefix.push((lifted, variable));
                [passage; 2]
            }
            Node::Unary(Unary::Not, _) => [passage.negated(); 2],
            Node::Unary(Unary::Always | Unary::Historically, _) => [passage.only(Forall); 2],
            Node::Unary(Unary::Eventually | Unary::Once, _) => [passage.only(Exists); 2],
            Node::Binary(Binary::Implies, ..) => [passage.negated(), passage],
            Node::Binary(Binary::Iff, ..) => [passage.only(Forall).only(Exists); 2],
            Node::Binary(Binary::Release, ..) => [passage.only(Exists), passage.only(Forall)],
            Node::Binary(..) => [passage.only(Forall), passage.only(Exists)],
            _ => [passage; 2],
        };
        let mut operands = self.operands(id).into_iter().zip(sides.into_iter().cycle());
        operands.try_for_each(|(operand, passage)| deeper(|| self.lift(operand, passage, prefix)))
    }
}

/// Which quantifiers commute with all the operators above a place.
#[derive(Clone, Copy)]
struct Passage {
    forall: bool,
    exists: bool,
    is_negated: bool,
}

impl Passage {
    fn admits(self, quantifier: Quantifier) -> bool {
        match quantifier {
            Quantifier::Forall => self.forall,
            Quantifier::Exists => self.exists,
        }
    }

    fn only(self, quantifier: Quantifier) -> Passage {
        match quantifier {
            Quantifier::Forall => Passage { exists: false, ..self },
            Quantifier::Exists => Passage { forall: false, ..self },
        }
    }

    fn negated(self) -> Passage {
        Passage { forall: self.exists, exists: self.forall, is_negated: !self.is_negated }
    }
}
