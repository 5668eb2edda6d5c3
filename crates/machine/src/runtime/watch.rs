//! Terms that a debugger keeps an eye on while the machine runs on.
//!
//! They belong to the current branch: backtracking forgets those of the branch that it leaves, and
//! so does the end of an encapsulated search. Watching changes no event and no count of steps.

use super::{
    State,
    stack::{Frozen, Return},
};
use crate::{
    Machine, Node,
    word::{Kind, Word},
};

impl Machine {
    /// Keeps these nodes alive under a key.
    pub fn watch(&mut self, key: usize, nodes: &[Node]) {
        let state = &mut self.state;
        let nodes = state.heap.list(nodes.iter().map(|node| node.0));
        let entry = state.heap.cons(Word::count(key as u64), nodes);
        state.context.watched = state.heap.cons(entry, state.context.watched);
    }

    /// What this branch watches, the latest first.
    pub fn watched(&self) -> impl Iterator<Item = (usize, Vec<Node>)> {
        let State { heap, context, capsules, .. } = &self.state;
        let outer = capsules.iter().rev().map(|capsule| &capsule.context);
        let entries = std::iter::once(context).chain(outer).flat_map(|it| heap.items(it.watched));
        let entries = entries.filter_map(|entry| heap.uncons(entry));
        entries.map(|(key, nodes)| (key.as_count() as usize, heap.items(nodes).map(Node).collect()))
    }

    /// The node that will get the result of the top frame. A frame that has none is given one.
    pub fn result_of_top_frame(&mut self) -> Option<Node> {
        let heap = &mut self.state.heap;
        let top = Frozen::new(heap, self.stack.below)?;
        let under = Frozen::new(heap, top.below)?;
        if under.address == Return::UPDATE {
            return Some(Node(under.values[0]));
        }
        let (depths, mut fields) =
            ([top.depth, under.depth], heap.fields(self.stack.below).to_vec());
        let result = heap.cell(Kind::Blackhole, 0, []);
        fields[1] = heap.object(Kind::Frame, depths[1], [Return::UPDATE.0, fields[1], result]);
        let top = heap.object(Kind::Frame, depths[0], fields.iter().copied());
        self.stack.resume(top, Word::NOTHING);
        Some(Node(result))
    }
}
