//! Disequalities as text.

use indexmap::IndexSet;

use super::{Part, Printer, bracketed, text};
use crate::{Disequality, Node, Variable};

/// The precedence that an operand of `/=` needs.
const OPERAND: u8 = 5;

impl Printer<'_> {
    /// `x /= 1`, or `(x,y) /= (1,2)` if it is enough that one of several variables differs.
    pub fn disequality(&mut self, disequality: &Disequality) -> String {
        let (left, right): (Vec<Node>, Vec<Node>) = disequality.sides.iter().copied().unzip();
        let side = |nodes: &[Node]| match *nodes {
            [node] => vec![Part::Node(node, OPERAND)],
            _ => bracketed("(", nodes, ")"),
        };
        let parts = side(&left).into_iter().chain([text(" /= ")]).chain(side(&right));
        self.print_parts(parts.rev().collect())
    }

    /// The disequalities among the goal's variables and those that were printed so far. Any other
    /// is met by some value of a variable that nobody sees.
    pub fn constraints(&mut self) -> Vec<String> {
        let is_seen = |variable: &Variable| {
            self.machine.goal_name(*variable).is_some()
                || self.anonymous.as_ref().is_none_or(|it| it.contains_key(&variable.serial))
        };
        let mut all = self.machine.disequalities();
        all.retain(|it| it.variables.iter().all(is_seen));
        let distinct: IndexSet<String> = all.iter().map(|it| self.disequality(it)).collect();
        distinct.into_iter().collect()
    }
}
