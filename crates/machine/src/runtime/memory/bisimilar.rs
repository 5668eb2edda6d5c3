//! `==` on terms that may be cyclic.

use rustc_hash::FxHashSet;

use super::is_pending;
use crate::{
    Machine,
    runtime::Report,
    word::{Kind, Word},
};

impl Machine {
    /// Compares from left to right, as a derived instance does, but takes a pair that it has met
    /// before to be equal. At a free variable, it leaves the whole question to the instance.
    pub(super) fn test_bisimilarity(&mut self) -> Report {
        let [left, right, if_equal, by_instance, mut pairs] = self.stack.registers();
        let heap = &mut self.state.heap;
        if pairs == Word::NOTHING {
            pairs = super::equations(heap, std::iter::once((left, right)));
        }
        let mut seen = FxHashSet::default();
        let is_equal = loop {
            let Some((pair, rest)) = heap.uncons(pairs) else { break true };
            let [left, right] = [0, 1].map(|side| heap.resolve(heap.field(pair, side)));
            match [left, right].into_iter().find(|side| side.is_cell()) {
                Some(cell) if is_pending(heap, cell) => {
                    *self.stack.register(4) = pairs;
                    return self.force(cell);
                }
                Some(_) => return self.end_with(by_instance),
                None => pairs = rest,
            }
            if !heap.is(left, Kind::Constructor) {
                let is_boxed_number = left.is_object() && heap.head(left).is_raw();
                let is_same = match is_boxed_number {
                    true => heap.compare_scalars(left, right).is_some_and(|it| it.is_eq()),
                    false => left == right,
                };
                if !is_same {
                    break false;
                }
            } else if heap.tag(left) != heap.tag(right) {
                break false;
            } else if seen.insert((left, right)) {
                for index in (0..heap.fields(left).len()).rev() {
                    let pair = heap.cons(heap.field(left, index), heap.field(right, index));
                    pairs = heap.cons(pair, pairs);
                }
            }
        };
        let result = is_equal == (heap.resolve(if_equal) == Word::TRUE);
        self.end_with(Word::bool(result))
    }
}
