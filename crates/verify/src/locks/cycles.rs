//! The search for nestings that could all block at once.
//!
//! Each must ask for a lock that the next one holds. No two may hold the same lock, which would be
//! a gate, and each needs a thread of its own. That is as hard as finding a path that avoids
//! forbidden pairs, so the search has fuel; but ordered and gated locks are dismissed quickly.

use std::collections::VecDeque;

use haldi_ltl::deeper;
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Hold, LockOrder, Witness,
    reversal::{Link, Reversal, Reversals},
};
use crate::{MVarId, ThreadId};

/// More than this many would hardly be read.
const MAX_REVERSALS: usize = 20;

pub(super) struct Search<'a> {
    order: &'a LockOrder,
    fuel: usize,
    /// Nestings that are in no cycle.
    dismissed: FxHashSet<usize>,
}

/// The nestings of a cycle so far.
#[derive(Default)]
struct Chain {
    nestings: Vec<usize>,
    held: FxHashSet<MVarId>,
    /// The place in the chain that each thread plays.
    cast: FxHashMap<ThreadId, usize>,
}

impl<'a> Search<'a> {
    pub(super) fn new(order: &'a LockOrder, fuel: usize) -> Search<'a> {
        Search { order, fuel, dismissed: FxHashSet::default() }
    }

    pub(super) fn fuel(&self) -> usize {
        self.fuel
    }

    /// A cycle through each nesting that has one, but only one for the same places in the source.
    pub(super) fn all(mut self) -> Reversals {
        self.dismiss_ordered();
        let mut found: Vec<Reversal> = Vec::new();
        for nesting in 0..self.order.nestings.all.len() {
            let is_shown =
                found.iter().any(|it| it.covers(self.mvars(nesting), self.witnesses(nesting)));
            if is_shown || self.dismissed.contains(&nesting) {
                continue;
            }
            match self.through(nesting) {
                Some(_) if found.len() == MAX_REVERSALS => {
                    return Reversals { found, is_complete: false };
                }
                Some(reversal) => found.push(reversal),
                None => _ = self.dismissed.insert(nesting),
            }
        }
        Reversals { found, is_complete: self.fuel > 0 }
    }

    /// Peels off the nestings that ask for a lock under which no remaining one asks for another.
    fn dismiss_ordered(&mut self) {
        let nestings = &self.order.nestings;
        let mut asking = (0..nestings.all.len()).into_group_map_by(|&it| self.wanted(it));
        let mut remaining: FxHashMap<_, _> =
            nestings.holding.iter().map(|(&mvar, holding)| (mvar, holding.len())).collect();
        let is_innermost = |it: &MVarId| !remaining.contains_key(it) || !self.order.is_lock(*it);
        let mut innermost = asking.keys().copied().filter(is_innermost).collect_vec();
        while let Some(mvar) = innermost.pop() {
            for nesting in asking.remove(&mvar).unwrap_or_default() {
                self.dismissed.insert(nesting);
                for held in self.held(nesting) {
                    let count = remaining.entry(held).or_insert(1);
                    *count -= 1;
                    innermost.extend((*count == 0).then_some(held));
                }
            }
        }
    }

    pub(super) fn through(&mut self, start: usize) -> Option<Reversal> {
        let shortest = self.shortest(start)?;
        let mut chain = Chain::default();
        if !shortest.iter().all(|&nesting| self.push(&mut chain, nesting)) {
            chain = Chain::default();
            (self.push(&mut chain, start) && self.complete(&mut chain)).then_some(())?;
        }
        Some(self.reversal(&chain))
    }

    /// The shortest cycle of nestings that each go with `start`, if not with each other.
    fn shortest(&mut self, start: usize) -> Option<Vec<usize>> {
        let goals = self.held(start).collect_vec();
        let mut reached_by = FxHashMap::from_iter([(self.wanted(start), (start, None))]);
        let mut pending = VecDeque::from([self.wanted(start)]);
        while let Some(mvar) = pending.pop_front() {
            for &next in self.holding(mvar) {
                self.fuel = self.fuel.checked_sub(1)?;
                let wanted = self.wanted(next);
                if reached_by.contains_key(&wanted)
                    || !self.is_candidate(next)
                    || self.held(next).any(|it| goals.contains(&it))
                    || self.have_one_thread(start, next)
                {
                    continue;
                }
                reached_by.insert(wanted, (next, Some(mvar)));
                if goals.contains(&wanted) {
                    let back = std::iter::successors(Some(wanted), |it| reached_by[it].1);
                    let mut cycle = back.map(|it| reached_by[&it].0).collect_vec();
                    cycle.reverse();
                    return Some(cycle);
                }
                pending.push_back(wanted);
            }
        }
        None
    }

    /// Tries every way to extend the chain to a cycle.
    fn complete(&mut self, chain: &mut Chain) -> bool {
        let (Some(&first), Some(&last)) = (chain.nestings.first(), chain.nestings.last()) else {
            return false;
        };
        let wanted = self.wanted(last);
        if chain.held.contains(&wanted) {
            return self.held(first).contains(&wanted);
        }
        for &next in self.holding(wanted) {
            let Some(fuel) = self.fuel.checked_sub(1) else { return false };
            self.fuel = fuel;
            if self.is_candidate(next) && self.push(chain, next) {
                if deeper(|| self.complete(chain)) {
                    return true;
                }
                chain.nestings.pop();
                self.held(next).for_each(|mvar| _ = chain.held.remove(&mvar));
                self.witnesses(next).iter().for_each(|Witness { thread, .. }| {
                    if chain.cast.get(thread) == Some(&chain.nestings.len()) {
                        chain.cast.remove(thread);
                    }
                });
            }
        }
        false
    }

    /// Adds a nesting, if it can block at the same time as those in the chain.
    fn push(&mut self, chain: &mut Chain, nesting: usize) -> bool {
        if self.held(nesting).any(|mvar| chain.held.contains(&mvar)) {
            return false;
        }
        chain.nestings.push(nesting);
        if !self.cast(chain, chain.nestings.len() - 1, &mut FxHashSet::default()) {
            chain.nestings.pop();
            return false;
        }
        chain.held.extend(self.held(nesting));
        true
    }

    /// Finds a thread for a place in the chain, if need be by giving another place another one.
    fn cast(&mut self, chain: &mut Chain, place: usize, tried: &mut FxHashSet<ThreadId>) -> bool {
        let mut threads = self.witnesses(chain.nestings[place]).iter().map(|it| it.thread);
        self.fuel = self.fuel.saturating_sub(threads.len());
        let idle = threads.clone().find(|thread| !chain.cast.contains_key(thread));
        let thread = idle.or_else(|| {
            threads.find(|thread| {
                let other = chain.cast[thread];
                tried.insert(*thread) && deeper(|| self.cast(chain, other, tried))
            })
        });
        chain.cast.extend(thread.map(|thread| (thread, place)));
        thread.is_some()
    }

    fn reversal(&self, chain: &Chain) -> Reversal {
        let before = chain.nestings.last().into_iter().chain(&chain.nestings);
        let links =
            chain.nestings.iter().zip(before).enumerate().filter_map(|(place, (&it, &before))| {
                let plays_it = |witness: &&Witness| chain.cast.get(&witness.thread) == Some(&place);
                let Witness { thread, sites } = self.witnesses(it).iter().find(plays_it)?;
                let mut holds =
                    self.mvars(it).iter().zip(sites).map(|(&mvar, &site)| Hold { mvar, site });
                let wanted = holds.next_back()?;
                let held = holds.find(|hold| hold.mvar == self.wanted(before))?;
                Some(Link { thread: *thread, held, wanted })
            });
        Reversal::new(links.collect())
    }

    fn is_candidate(&self, nesting: usize) -> bool {
        !self.dismissed.contains(&nesting) && self.order.is_lock(self.wanted(nesting))
    }

    fn have_one_thread(&self, left: usize, right: usize) -> bool {
        matches!((self.witnesses(left), self.witnesses(right)), ([a], [b]) if a.thread == b.thread)
    }

    fn holding(&self, mvar: MVarId) -> &'a [usize] {
        let holding = self.order.nestings.holding.get(&mvar);
        holding.filter(|_| self.order.is_lock(mvar)).map_or(&[], Vec::as_slice)
    }

    fn mvars(&self, nesting: usize) -> &'a [MVarId] {
        self.order.nestings.all.get_index(nesting).map_or(&[], |(mvars, _)| mvars)
    }

    fn wanted(&self, nesting: usize) -> MVarId {
        self.mvars(nesting).last().copied().unwrap_or_default()
    }

    fn held(&self, nesting: usize) -> impl Iterator<Item = MVarId> + use<'a> {
        let order = self.order;
        self.mvars(nesting).iter().copied().dropping_back(1).filter(move |&it| order.is_lock(it))
    }

    fn witnesses(&self, nesting: usize) -> &'a [Witness] {
        &self.order.nestings.all[nesting]
    }
}
