//! The cycles of the dependency graph, and for each a filter under which it cannot go on for ever.
//!
//! Under the filter no pair of the cycle grows, and some shrink. Those are removed, and what cycles
//! remain get filters of their own.

use std::hash::Hash;

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    deeper,
    size::{Size, Sizes},
    view::{Pair, ProcedureId, View},
};

/// Among more pairs, any may follow one that calls its procedure.
const MOST_COMPARED: usize = 300;
/// How often a pair is measured, in the search for all filters.
const FUEL: usize = 200_000;

/// The arguments that are kept of each procedure.
pub(crate) type Filter = IndexMap<ProcedureId, Vec<usize>>;

pub(crate) struct Cycle<'a> {
    pub(crate) pairs: Vec<&'a Pair>,
    /// Nothing if none was found.
    pub(crate) filter: Option<Filter>,
}

/// Every cycle, or those up to the first that has no filter.
pub(crate) fn cycles<'a>(view: &'a View<'_>, sizes: &Sizes<'_>) -> Vec<Cycle<'a>> {
    let callees = |id| view[id].rules.pairs.iter().map(|it| it.callee).collect();
    let mut todo = Vec::new();
    for group in components(view.procedures(), callees).into_iter().rev() {
        let members: FxHashSet<_> = group.iter().collect();
        let pairs = group.iter().flat_map(|&id| &view[id].rules.pairs);
        todo.extend(cycles_among(pairs.filter(|it| members.contains(&it.callee)).collect()));
    }
    let (mut search, mut found) = (Search { view, sizes, fuel: FUEL }, Vec::new());
    while let Some(pairs) = todo.pop() {
        let mut filter = Filter::new();
        if !search.complete(&pairs, &mut filter) {
            found.push(Cycle { pairs, filter: None });
            break;
        }
        let stays = |pair: &&Pair| margin(sizes, pair, &filter) == Some(0);
        todo.extend(cycles_among(pairs.iter().copied().filter(stays).collect()));
        found.push(Cycle { pairs, filter: Some(filter) });
    }
    found
}

fn cycles_among(pairs: Vec<&Pair>) -> Vec<Vec<&Pair>> {
    if pairs.len() > MOST_COMPARED {
        return vec![pairs];
    }
    let may_follow = |first: usize, next: usize| {
        let (first, next) = (pairs[first], pairs[next]);
        first.callee == next.caller
            && !first.right.iter().zip(&next.left).any(|(given, wanted)| given.clashes_with(wanted))
    };
    let successors = |first| (0..pairs.len()).filter(|&next| may_follow(first, next)).collect();
    let groups = components((0..pairs.len()).collect(), successors).into_iter();
    let cycles = groups.filter(|group| group.len() > 1 || may_follow(group[0], group[0]));
    cycles.map(|group| group.into_iter().sorted().map(|index| pairs[index]).collect()).collect()
}

/// The sizes of both sides of a pair.
pub(crate) fn sides(sizes: &Sizes<'_>, pair: &Pair, filter: &Filter) -> Option<(Size, Size)> {
    let left = sizes.total(&pair.left, filter.get(&pair.caller)?)?;
    Some((left, sizes.total(&pair.right, filter.get(&pair.callee)?)?))
}

/// By how much the pair shrinks, unless it may grow.
pub(crate) fn margin(sizes: &Sizes<'_>, pair: &Pair, filter: &Filter) -> Option<i64> {
    let (left, right) = sides(sizes, pair, filter)?;
    left.margin_over(&right).filter(|&it| it >= 0)
}

struct Search<'a> {
    view: &'a View<'a>,
    sizes: &'a Sizes<'a>,
    fuel: usize,
}

impl Search<'_> {
    /// Extends the filter to the other procedures of the cycle, by backtracking.
    fn complete(&mut self, pairs: &[&Pair], filter: &mut Filter) -> bool {
        let is_open = |id: &ProcedureId| !filter.contains_key(id);
        // A neighbour of the procedures that have a filter is the soonest to refute its own.
        let next = pairs.iter().filter(|it| !is_open(&it.caller)).map(|it| it.callee);
        let Some(id) = next.chain(pairs.iter().map(|it| it.caller)).find(is_open) else {
            return pairs.iter().any(|pair| margin(self.sizes, pair, filter) > Some(0));
        };
        for kept in self.view[id].filters().into_iter().chain([Vec::new()]) {
            let Some(fuel) = self.fuel.checked_sub(pairs.len()) else { break };
            self.fuel = fuel;
            filter.insert(id, kept);
            let is_decided = |pair: &&&Pair| {
                let ends = [pair.caller, pair.callee];
                ends.contains(&id) && ends.iter().all(|it| filter.contains_key(it))
            };
            if pairs.iter().filter(is_decided).all(|it| margin(self.sizes, it, filter).is_some())
                && deeper(|| self.complete(pairs, filter))
            {
                return true;
            }
            filter.pop();
        }
        false
    }
}

/// The strongly connected components of a graph, each after those that it leads to (Tarjan).
pub(crate) fn components<N: Copy + Eq + Hash>(
    nodes: Vec<N>,
    successors: impl Fn(N) -> Vec<N>,
) -> Vec<Vec<N>> {
    struct Walk<N> {
        /// Where each node is on the stack, or `usize::MAX` once it has its component.
        places: FxHashMap<N, usize>,
        stack: Vec<N>,
        found: Vec<Vec<N>>,
    }
    /// Returns the lowest place on the stack that the node leads to.
    fn visit<N: Copy + Eq + Hash>(
        walk: &mut Walk<N>,
        node: N,
        next: &dyn Fn(N) -> Vec<N>,
    ) -> usize {
        if let Some(&place) = walk.places.get(&node) {
            return place;
        }
        let place = walk.stack.len();
        walk.places.insert(node, place);
        walk.stack.push(node);
        let reached = next(node).into_iter().map(|it| deeper(|| visit(walk, it, next)));
        let lowest = reached.fold(place, usize::min);
        if lowest < place {
            return lowest;
        }
        let component = walk.stack.split_off(place);
        walk.places.extend(component.iter().map(|&it| (it, usize::MAX)));
        walk.found.push(component);
        usize::MAX
    }
    let mut walk = Walk { places: FxHashMap::default(), stack: Vec::new(), found: Vec::new() };
    for node in nodes {
        visit(&mut walk, node, &successors);
    }
    walk.found
}
