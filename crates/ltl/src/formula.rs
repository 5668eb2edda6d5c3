//! A formula as it was written.

use std::{
    fmt,
    ops::{Index, Range},
    str::FromStr,
    sync::Arc,
};

use itertools::Itertools;
use smol_str::SmolStr;

use crate::{SyntaxError, Value, parser};

const DEFAULT_NESTING: usize = 1000;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Formula(Arc<Tree>);

/// Operands come before their operators, so the last node is the whole formula.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Tree {
    pub(crate) text: String,
    pub(crate) nodes: Vec<(Node, Range<usize>)>,
    pub(crate) variables: Vec<SmolStr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(pub(crate) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Variable(pub(crate) usize);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Constant(bool),
    Atom(Atom),
    Equal(Term, Term),
    And(Vec<NodeId>),
    Or(Vec<NodeId>),
    Unary(Unary, NodeId),
    Binary(Binary, NodeId, NodeId),
    Quantified(Quantifier, Variable, NodeId),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Atom {
    pub name: SmolStr,
    pub arguments: Vec<Term>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    Variable(Variable),
    Value(Value),
    /// `_`
    Any,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    Not,
    Next,
    Eventually,
    Always,
    Previous,
    Once,
    Historically,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Implies,
    Iff,
    Until,
    WeakUntil,
    Release,
    Since,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantifier {
    Forall,
    Exists,
}

impl Formula {
    pub fn parse(text: &str) -> Result<Formula, SyntaxError> {
        Formula::parse_within(text, DEFAULT_NESTING)
    }

    pub fn parse_within(text: &str, max_nesting: usize) -> Result<Formula, SyntaxError> {
        parser::parse(text, max_nesting).map(|tree| Formula(Arc::new(tree)))
    }

    /// Splits `safe: G !crash` into the name and the rest, which ends where `text` does.
    pub fn split_name(text: &str) -> (Option<&str>, &str) {
        let is_name = |name: &str| {
            !name.is_empty() && name.chars().all(|it| it.is_alphanumeric() || "_-'".contains(it))
        };
        match text.split_once(':') {
            Some((name, rest)) if is_name(name.trim()) => (Some(name.trim()), rest),
            _ => (None, text),
        }
    }

    pub fn root(&self) -> NodeId {
        NodeId(self.0.nodes.len() - 1)
    }

    /// All parts, each after its operands.
    pub fn nodes(&self) -> impl Iterator<Item = (NodeId, &Node)> {
        self.0.nodes.iter().enumerate().map(|(index, (node, _))| (NodeId(index), node))
    }

    pub fn atoms(&self) -> impl Iterator<Item = (NodeId, &Atom)> {
        self.nodes().filter_map(|(id, node)| match node {
            Node::Atom(atom) => Some((id, atom)),
            _ => None,
        })
    }

    /// The text of a part, on one line.
    pub fn text(&self, part: NodeId) -> String {
        self.0.text[self.0.nodes[part.0].1.clone()].lines().map(str::trim).join(" ")
    }

    pub fn name(&self, variable: Variable) -> &str {
        &self.0.variables[variable.0]
    }
}

impl Node {
    pub fn operands(&self) -> Vec<NodeId> {
        match self {
            Node::Constant(_) | Node::Atom(_) | Node::Equal(..) => Vec::new(),
            Node::And(operands) | Node::Or(operands) => operands.clone(),
            Node::Unary(_, operand) | Node::Quantified(_, _, operand) => vec![*operand],
            Node::Binary(_, left, right) => vec![*left, *right],
        }
    }
}

impl Term {
    pub fn variable(&self) -> Option<Variable> {
        match self {
            Term::Variable(variable) => Some(*variable),
            Term::Value(_) | Term::Any => None,
        }
    }
}

impl Quantifier {
    pub fn dual(self) -> Quantifier {
        match self {
            Quantifier::Forall => Quantifier::Exists,
            Quantifier::Exists => Quantifier::Forall,
        }
    }
}

impl Index<NodeId> for Formula {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.0.nodes[id.0].0
    }
}

impl FromStr for Formula {
    type Err = SyntaxError;

    fn from_str(text: &str) -> Result<Formula, SyntaxError> {
        Formula::parse(text)
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text(self.root()).fmt(f)
    }
}
