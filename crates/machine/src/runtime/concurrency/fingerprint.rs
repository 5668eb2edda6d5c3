//! A digest of all that decides how a run goes on, so that a search can know a state again.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::{Intent, Machine, heap::Roots, runtime::Phase, word::Word};

/// Beyond this many cells and objects, a digest costs more than it is likely to save.
const MOST_NODES: usize = 20_000;

/// Two lanes, each a folded multiplication.
struct Digest([u64; 2]);

impl Digest {
    fn add(&mut self, bits: u64) {
        let factors = [0x9e37_79b9_7f4a_7c15_u64, 0xbf58_476d_1ce4_e5b9];
        for (lane, factor) in self.0.iter_mut().zip(factors) {
            let product = u128::from(*lane ^ bits ^ factor.rotate_left(32)) * u128::from(factor);
            *lane = (product >> 64) as u64 ^ product as u64;
        }
    }
}

impl Machine {
    /// After [`crate::Event::Turn`], a number that does not depend on addresses or on garbage.
    /// There is none for a large heap, or while the search has open branches.
    pub fn fingerprint(&mut self) -> Option<u128> {
        let state = &mut self.state;
        if state.frontier.len() > 0 || !matches!(state.phase, Phase::Dispatching) {
            return None;
        }
        let (heap, threads, mut digest) = (&state.heap, &mut state.threads, Digest([1, 2]));
        [threads.forks.into(), threads.mvars.into(), threads.now]
            .into_iter()
            .for_each(|it| digest.add(it));
        for (&id, thread) in &threads.parked {
            // The rest of what it intends follows from its stack.
            let until = if let Intent::Sleep(until) = thread.request.intent { until } else { 0 };
            [id.into(), until, thread.context.is_listening.into()]
                .into_iter()
                .for_each(|it| digest.add(it));
        }
        state.globals.keys().flat_map(|name| name.bytes()).for_each(|it| digest.add(it.into()));

        // A pointer counts as the place of its target in the order in which they are met.
        let mut met = IndexSet::<Word, FxBuildHasher>::with_capacity_and_hasher(256, FxBuildHasher);
        let name = |word: Word, met: &mut IndexSet<Word, FxBuildHasher>| match heap.resolve(word) {
            word if word.is_pointer() => word.at(met.insert_full(word).0).bits(),
            word => word.bits(),
        };
        threads.visit(&mut |root| digest.add(name(*root, &mut met)));
        for &root in state.globals.values().chain([&state.goal.terms]) {
            digest.add(name(root, &mut met));
        }
        for next in 0..MOST_NODES {
            let Some(&node) = met.get_index(next) else {
                return Some(u128::from(digest.0[0]) << 64 | u128::from(digest.0[1]));
            };
            let head = heap.head(node);
            digest.add(head.bits());
            for &field in heap.fields(node) {
                digest.add(if head.is_raw() { field.bits() } else { name(field, &mut met) });
            }
        }
        None
    }
}
