//! Questions about terms as they stand, variables included.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

use crate::{
    heap::Heap,
    word::{Kind, Word},
};

pub(super) fn is_ground(heap: &Heap, term: Word) -> bool {
    let (mut unvisited, mut seen) = (vec![term], FxHashSet::default());
    while let Some(term) = unvisited.pop().map(|term| heap.resolve(term)) {
        if heap.is(term, Kind::Variable) {
            return false;
        }
        if heap.is(term, Kind::Constructor) && seen.insert(term) {
            unvisited.extend(heap.fields(term));
        }
    }
    true
}

/// Orders normal forms: variables first, by age; constructors as declared, and then by field.
pub(super) fn compare(heap: &Heap, left: Word, right: Word) -> Ordering {
    let serial = |term| heap.is(term, Kind::Variable).then(|| heap.field(term, 0).as_count());
    let (mut unvisited, mut seen) = (vec![(left, right)], FxHashSet::default());
    while let Some((left, right)) = unvisited.pop() {
        let (left, right) = (heap.resolve(left), heap.resolve(right));
        let ordering = match (serial(left), serial(right), heap.tag(left)) {
            (None, None, Some(tag)) => Some(tag).cmp(&heap.tag(right)),
            (None, None, None) => heap.compare_scalars(left, right).unwrap_or(Ordering::Equal),
            (left, right, _) => left.unwrap_or(u64::MAX).cmp(&right.unwrap_or(u64::MAX)),
        };
        if ordering.is_ne() {
            return ordering;
        }
        if heap.is(left, Kind::Constructor) && seen.insert((left, right)) {
            unvisited.extend(
                heap.fields(left).iter().copied().zip(heap.fields(right).iter().copied()).rev(),
            );
        }
    }
    Ordering::Equal
}
