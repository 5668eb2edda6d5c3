//! The seeded scheduler. A turn costs it the same however many threads there are.

use std::collections::{BTreeMap, VecDeque, hash_map::Entry};

use rustc_hash::FxHashMap;

use super::Thread;
use crate::{Access, Intent, MVarId, Schedule, ThreadId, heap::Heap};

/// The turns that a thread has in a row when threads take turns in order.
const SLICE: u32 = 100;

/// Time passes when every thread waits; or after this many switches, since a busy thread may be
/// polling for one that sleeps.
const PATIENCE: u32 = 10_000;

#[derive(Debug, Clone, Default)]
pub(super) struct Queues {
    /// If not, the schedule is another's, and the queues stay empty.
    is_in_charge: bool,
    /// The state of the generator, unless threads take turns in order.
    random: Option<u64>,
    /// These could run when they were added. Another thread may have got in before them since.
    ready: VecDeque<ThreadId>,
    /// By MVar, and by whether they need it to have a value.
    waiting: FxHashMap<(MVarId, bool), VecDeque<ThreadId>>,
    sleeping: BTreeMap<u64, Vec<ThreadId>>,
    streak: u32,
    switches_since_tick: u32,
    /// The MVar for which the current thread has woken another.
    promised: Option<MVarId>,
}

impl Queues {
    pub(super) fn new(schedule: &Schedule) -> Self {
        let &Schedule::Seeded(seed) = schedule else { return Queues::default() };
        Queues { is_in_charge: true, random: (seed != 0).then_some(seed), ..Queues::default() }
    }

    /// SplitMix64, written out so that a seed means the same in every release.
    fn random_below(&mut self, bound: usize) -> Option<usize> {
        let state = self.random.as_mut()?;
        *state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let bits = (*state ^ (*state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        Some(((bits ^ (bits >> 31)) % bound as u64) as usize)
    }

    /// Whether the current thread, which can do what it intends, has the next turn too.
    pub(super) fn lets_go_on(&mut self, intent: Intent) -> bool {
        self.streak += 1;
        let gives_way = match intent {
            Intent::Yield | Intent::Sleep(_) | Intent::Exit => true,
            Intent::Access { mvar, may_wait: true, .. } => self.promised == Some(mvar),
            _ => false,
        };
        self.is_in_charge
            && !gives_way
            && self.random_below(3).map_or(self.streak < SLICE, |lot| lot == 0)
    }

    pub(super) fn add(&mut self, thread: ThreadId, intent: Intent, can_run: bool) {
        match intent {
            _ if !self.is_in_charge => {}
            _ if can_run => self.ready.push_back(thread),
            Intent::Access { access, mvar, .. } => self.queue(mvar, access).push_back(thread),
            Intent::Sleep(until) => self.sleeping.entry(until).or_default().push(thread),
            _ => {}
        }
    }

    fn queue(&mut self, mvar: MVarId, access: Access) -> &mut VecDeque<ThreadId> {
        self.waiting.entry((mvar, access != Access::Put)).or_default()
    }

    /// Wakes the first that waits for the MVar to be as it now is. That one will wake the next.
    pub(super) fn wake(&mut self, mvar: MVarId, has_value: bool) {
        if !self.waiting.is_empty()
            && let Entry::Occupied(mut queue) = self.waiting.entry((mvar, has_value))
            && let Some(thread) = queue.get_mut().pop_front()
        {
            if queue.get().is_empty() {
                queue.remove();
            }
            // At the back, or two threads that wake each other would starve the rest.
            self.ready.push_back(thread);
            self.promised = Some(mvar);
        }
    }

    pub(super) fn pick(
        &mut self,
        threads: &BTreeMap<ThreadId, Thread>,
        heap: &Heap,
    ) -> Option<ThreadId> {
        (self.streak, self.promised) = (0, None);
        self.switches_since_tick += 1;
        loop {
            if self.ready.is_empty() || self.switches_since_tick > PATIENCE {
                self.ready.extend(self.sleeping.pop_first().into_iter().flat_map(|(_, due)| due));
                self.switches_since_tick = 0;
            }
            let index = self.random_below(self.ready.len().max(1)).unwrap_or(0);
            let id = self.ready.swap_remove_front(index)?;
            match threads[&id].request.intent {
                Intent::Access { access, mvar, .. } if !threads[&id].could_run(heap) => {
                    self.queue(mvar, access).push_front(id)
                }
                _ => return Some(id),
            }
        }
    }
}
