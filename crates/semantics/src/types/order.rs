//! Dependency order among the declarations of a module.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::graph::strongly_connected;

/// The groups of `nodes` that use each other, each after those that it uses. A use of anything
/// else is ignored.
pub(crate) fn groups<T: Copy + Eq + Hash, Uses: IntoIterator<Item = T>>(
    nodes: &[T],
    uses: impl Fn(T) -> Uses,
) -> Vec<Vec<T>> {
    let indices: FxHashMap<_, _> = nodes.iter().copied().zip(0..).collect();
    let successors =
        |index: usize| uses(nodes[index]).into_iter().filter_map(|it| indices.get(&it).copied());
    let components = strongly_connected(nodes.len(), successors);
    components.into_iter().map(|group| group.into_iter().map(|it| nodes[it]).collect()).collect()
}

/// The nodes that lie on a cycle, each with the next node of one.
pub(super) fn cycles<T: Copy + Eq + Hash, Uses: IntoIterator<Item = T>>(
    nodes: &[T],
    uses: impl Fn(T) -> Uses,
) -> FxHashMap<T, T> {
    let groups = groups(nodes, &uses).into_iter().enumerate();
    let group_of: FxHashMap<_, _> =
        groups.flat_map(|(index, group)| group.into_iter().map(move |it| (it, index))).collect();
    let next = |node| uses(node).into_iter().find(|it| group_of.get(it) == group_of.get(&node));
    nodes.iter().filter_map(|&node| Some((node, next(node)?))).collect()
}
