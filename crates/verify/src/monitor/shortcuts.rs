//! Some of an automaton's transitions, which can be read without taking its lock.

use std::sync::atomic::{AtomicU64, Ordering};

use super::automaton::State;

const SLOT_BITS: u32 = 8;
const STATE_BITS: u32 = 17;
const LETTER_BITS: u32 = 27;
/// A slot has the first state and the letter, then the next state, and then these flags.
const IS_FILLED: u64 = 1;
const ACCEPTS: u64 = 2;
const IS_AT_REST: u64 = 4;
const FLAG_BITS: u32 = 3;

/// A transition is in a slot that its start and letter pick, until another takes its place.
pub(super) struct Shortcuts([AtomicU64; 1 << SLOT_BITS]);

impl Default for Shortcuts {
    fn default() -> Shortcuts {
        Shortcuts([const { AtomicU64::new(0) }; _])
    }
}

impl Shortcuts {
    #[inline]
    pub(super) fn get(&self, state: State, letter: u64) -> Option<State> {
        let (slot, key) = self.slot(state, letter)?;
        let entry = slot.load(Ordering::Relaxed);
        (entry >> (STATE_BITS + FLAG_BITS) == key && entry & IS_FILLED != 0).then_some(State {
            index: (entry >> FLAG_BITS) as u32 % (1 << STATE_BITS),
            verdict: None,
            accepts: entry & ACCEPTS != 0,
            is_at_rest: entry & IS_AT_REST != 0,
        })
    }

    /// Leaves out a transition that does not fit, or that gives a verdict.
    pub(super) fn insert(&self, state: State, letter: u64, next: State) {
        let Some((slot, key)) = self.slot(state, letter) else { return };
        if next.verdict.is_none() && next.index < 1 << STATE_BITS {
            let flags =
                (u64::from(next.accepts) * ACCEPTS) | (u64::from(next.is_at_rest) * IS_AT_REST);
            let transition = key << STATE_BITS | u64::from(next.index);
            slot.store(transition << FLAG_BITS | flags | IS_FILLED, Ordering::Relaxed);
        }
    }

    #[inline]
    fn slot(&self, state: State, letter: u64) -> Option<(&AtomicU64, u64)> {
        let fits = state.index < 1 << STATE_BITS && letter < 1 << LETTER_BITS;
        let key = letter << STATE_BITS | u64::from(state.index);
        let index = key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (u64::BITS - SLOT_BITS);
        fits.then(|| (&self.0[index as usize], key))
    }
}
