//! Definitional trees.
//!
//! A node inspects the leftmost position that all its rules demand. Where there is none, an or-node
//! parts the rules at the leftmost position that some of them demand, and those that do go first.
//! Cases come in the order in which the rules mention their symbols. Going through such a tree
//! depth first gives the answers in the order of PAKCS.

use crate::matrix::Matrix;
use crate::{Patterns, PositionId, Positions, Symbol};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Tree<S> {
    nodes: Vec<Node<S>>,
    positions: Positions,
}

/// Ids are dense, and a node's is smaller than those of its children.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct NodeId(usize);

impl NodeId {
    pub const ROOT: NodeId = NodeId(0);

    pub fn index(self) -> usize {
        self.0
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Node<S> {
    Branch(Branch<S>),
    /// Two or more trees, which all apply. Each is a branch, except that the last may be a leaf.
    Or(Vec<NodeId>),
    /// The indices of the rules that match, in ascending order. They all apply.
    Leaf(Vec<usize>),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Branch<S> {
    pub position: PositionId,
    pub cases: Vec<Case<S>>,
    /// Only in a refined tree: this branch and its parent are parts of one node.
    pub joins_parent: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Case<S> {
    pub symbol: S,
    /// The position of each field of the symbol.
    pub fields: Vec<PositionId>,
    pub node: NodeId,
}

impl<S: Symbol> Tree<S> {
    /// The tree that evaluation follows. Without rules, it is an empty leaf.
    pub fn new(rules: &[Patterns<S>]) -> Self {
        Builder::build(rules, 1)
    }

    /// The refined tree of Julián Iranzo, in which a node inspects every position that all its
    /// rules demand. Such a node is given as nested branches, one level for each position, so that
    /// a clash is still found before the next position is evaluated. See [`Branch::joins_parent`].
    pub fn refined(rules: &[Patterns<S>]) -> Self {
        Builder::build(rules, usize::MAX)
    }
}

impl<S> Tree<S> {
    pub fn positions(&self) -> &Positions {
        &self.positions
    }

    /// Every node, in the order of their ids.
    pub fn nodes(&self) -> &[Node<S>] {
        &self.nodes
    }

    /// Whether the patterns alone select one rule: there is no or-node and no leaf of several rules.
    pub fn is_inductively_sequential(&self) -> bool {
        self.nodes.iter().all(|node| match node {
            Node::Branch(_) => true,
            Node::Or(_) => false,
            Node::Leaf(rules) => rules.len() <= 1,
        })
    }
}

impl<S> std::ops::Index<NodeId> for Tree<S> {
    type Output = Node<S>;

    fn index(&self, id: NodeId) -> &Node<S> {
        &self.nodes[id.0]
    }
}

struct Builder<'a, S> {
    tree: Tree<S>,
    /// How many positions a node may inspect.
    width: usize,
    unbuilt: Vec<Unbuilt<'a, S>>,
}

struct Unbuilt<'a, S> {
    id: NodeId,
    matrix: Matrix<'a, S>,
    /// The positions that its parent's node has yet to inspect, the next one last.
    joined: Vec<PositionId>,
}

impl<'a, S: Symbol> Builder<'a, S> {
    fn build(rules: &'a [Patterns<S>], width: usize) -> Tree<S> {
        let mut positions = Positions::default();
        let matrix = Matrix::new(rules, &mut positions);
        let tree = Tree { nodes: Vec::new(), positions };
        let mut builder = Builder { tree, width, unbuilt: Vec::new() };
        builder.defer(matrix, Vec::new());
        while let Some(Unbuilt { id, matrix, joined }) = builder.unbuilt.pop() {
            builder.tree.nodes[id.0] = builder.node(matrix, joined);
        }
        builder.tree
    }

    fn defer(&mut self, matrix: Matrix<'a, S>, joined: Vec<PositionId>) -> NodeId {
        let id = NodeId(self.tree.nodes.len());
        self.tree.nodes.push(Node::Leaf(Vec::new()));
        self.unbuilt.push(Unbuilt { id, matrix, joined });
        id
    }

    fn node(&mut self, mut matrix: Matrix<'a, S>, mut joined: Vec<PositionId>) -> Node<S> {
        if matrix.skip_undemanded().is_none() {
            return Node::Leaf(matrix.rows.iter().map(|row| row.rule).collect());
        }
        let joins_parent = !joined.is_empty();
        if !joins_parent {
            let inductive = matrix.inductive_columns().take(self.width);
            joined.extend(inductive.map(|column| matrix.columns[column]));
            joined.reverse();
        }
        let Some(column) = joined.pop().and_then(|position| matrix.column_of(position)) else {
            return Node::Or(self.alternatives(matrix));
        };
        let position = matrix.columns[column];
        let groups = matrix.take_groups(column);
        let count = groups.len();
        let cases = groups.into_iter().enumerate().map(|(index, ((symbol, arity), rows))| {
            let fields = self.tree.positions.intern_fields(position, arity);
            let mut child = matrix.with_rows(rows, index + 1 == count);
            child.open(column, &fields);
            Case { symbol: symbol.clone(), fields, node: self.defer(child, joined.clone()) }
        });
        Node::Branch(Branch { position, cases: cases.collect(), joins_parent })
    }

    fn alternatives(&mut self, mut rest: Matrix<'a, S>) -> Vec<NodeId> {
        let mut alternatives = Vec::new();
        while let Some(leftmost) = rest.skip_undemanded()
            && rest.inductive_columns().next().is_none()
        {
            let rows = rest.rows.extract_if(.., |row| row.demands(leftmost)).collect();
            alternatives.push(self.defer(rest.with_rows(rows, false), Vec::new()));
        }
        alternatives.push(self.defer(rest, Vec::new()));
        alternatives
    }
}
