//! Cyclic answers, written as Curry: `let y = 1:2:y in 0:y`.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;
use smol_str::{SmolStr, format_smolstr};

use super::Printer;
use crate::Node;

impl Printer<'_> {
    /// Like [`Printer::print`], but in a program with cyclic terms it names the cycles.
    pub(super) fn print_answer(&mut self, node: Node) -> String {
        let knots = if self.machine.has_cyclic_terms { self.knots(node) } else { IndexSet::new() };
        if knots.is_empty() {
            return self.print(node);
        }
        let numbered = (1..).map(|number: usize| format_smolstr!("y{number}"));
        let names = (knots.len() == 1).then(|| SmolStr::new("y")).into_iter().chain(numbered);
        let names = names.filter(|name| !self.machine.state.goal.names.contains(name));
        self.cycles = knots.iter().copied().zip(names).collect();
        let definition = |&knot: &Node| {
            let term = self.print_term(self.term(knot));
            format!("{} = {term}", self.cycles[&knot])
        };
        let definitions: Vec<String> = knots.iter().map(definition).collect();
        let body = self.print(node);
        self.cycles.clear();
        format!("let {} in {body}", definitions.join("; "))
    }

    /// The nodes that the term comes back to. Every cycle has one.
    fn knots(&self, root: Node) -> IndexSet<Node> {
        let (mut seen, mut open) = (FxHashSet::default(), FxHashSet::default());
        let (mut knots, mut unvisited) = (IndexSet::new(), vec![(root, true)]);
        while let Some((node, is_entering)) = unvisited.pop() {
            let node = self.resolve(node);
            if !is_entering {
                open.remove(&node);
            } else if open.contains(&node) {
                knots.insert(node);
            } else if seen.insert(node) {
                open.insert(node);
                unvisited.push((node, false));
                let parts = self.machine.written_parts(&self.term(node));
                unvisited.extend(parts.into_iter().rev().map(|part| (part, true)));
            }
        }
        knots
    }
}
