//! Dependency order, for declarations that may refer to each other.

/// The strongly connected components of the graph on `0..count`. Each comes after those that it
/// points to, and lists its nodes in ascending order. This is Tarjan's algorithm with an explicit
/// stack.
pub(crate) fn strongly_connected<Successors: IntoIterator<Item = usize>>(
    count: usize,
    mut successors: impl FnMut(usize) -> Successors,
) -> Vec<Vec<usize>> {
    const DONE: usize = usize::MAX;
    // For each visited node, the lowest place in `open` that it is known to reach.
    let mut lowest: Vec<Option<usize>> = vec![None; count];
    let mut open = Vec::new();
    let mut path = Vec::new();
    let mut components = Vec::new();

    for start in 0..count {
        let mut next = Some(start).filter(|&node| lowest[node].is_none());
        loop {
            if let Some(node) = next.take() {
                lowest[node] = Some(open.len());
                path.push((node, open.len(), successors(node).into_iter()));
                open.push(node);
            }
            let Some((node, place, remaining)) = path.last_mut() else { break };
            let (node, place) = (*node, *place);
            match remaining.next() {
                Some(successor) if lowest[successor].is_none() => next = Some(successor),
                Some(successor) => lowest[node] = lowest[node].min(lowest[successor]),
                None => {
                    path.pop();
                    if lowest[node] == Some(place) {
                        let mut component = open.split_off(place);
                        component.iter().for_each(|&member| lowest[member] = Some(DONE));
                        component.sort_unstable();
                        components.push(component);
                    } else if let Some(&(parent, ..)) = path.last() {
                        lowest[parent] = lowest[parent].min(lowest[node]);
                    }
                }
            }
        }
    }
    components
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn components_follow_their_dependencies() {
        let edges = [vec![3], vec![2, 0], vec![4], vec![], vec![1], vec![5]];
        let components = strongly_connected(edges.len(), |node| edges[node].clone());
        assert_eq!(components, [vec![3], vec![0], vec![1, 2, 4], vec![5]]);
    }

    #[test]
    fn a_long_cycle_needs_no_call_stack() {
        let count = 200_000;
        assert_eq!(strongly_connected(count, |node| [(node + 1) % count]).len(), 1);
    }
}
