//! The copying, generational collector.
//!
//! It undoes the trail first. Every update that it then sees is permanent and can be bypassed,
//! and a thunk that may be needed again still has its arguments.

use super::{Heap, trail::Entry};
use crate::{
    Limit,
    word::{Kind, Word},
};

/// Whatever holds words outside the heap.
pub(crate) trait Roots {
    fn visit(&mut self, visitor: &mut dyn FnMut(&mut Word));
}

/// When to collect. All sizes are in words.
#[derive(Debug, Clone)]
pub(super) struct Policy {
    limit: usize,
    nursery: usize,
    /// The heap is due for a collection beyond this length.
    due: usize,
    /// That collection takes in the old generation if it has reached this length.
    major_due: usize,
}

impl Policy {
    pub(super) fn new(limit: usize, nursery: usize) -> Self {
        let nursery = nursery.min(limit / 16);
        Policy { limit, nursery, due: nursery, major_due: 0 }
    }

    pub(super) fn with_room_above(&self, length: usize) -> Self {
        Policy { due: length + self.nursery, ..*self }
    }
}

/// What an open branch or a fork takes outside the heap for each of its roots, in words.
const ROOT_WEIGHT: usize = 6;

/// The words of nursery for each word that the last collection copied, and how many times its
/// usual size it may come to.
const GROWTH_PER_SURVIVOR: usize = 16;
const MOST_GROWTH: usize = 8;

/// How often the trail is searched for entries of live cells, before the rest count as alive too.
const TRAIL_PASSES: usize = 4;

impl Heap {
    #[inline(always)]
    pub(crate) fn is_due(&self) -> bool {
        self.words.len() > self.policy.due
    }

    /// The most words that a single object may take.
    pub(crate) fn largest_object(&self) -> usize {
        Word::MAX_FIELDS.min(self.policy.limit / 8)
    }

    pub(crate) fn collect(&mut self, roots: &mut dyn Roots) -> Result<(), Limit> {
        if let Some(loan) = &mut self.loan {
            loan.is_overdrawn = true;
            return Err(Limit::Memory);
        }
        let is_major = self.old >= self.policy.major_due;
        let (from, settled) = if is_major { (0, 0) } else { (self.old, self.trail.settled) };
        let mut survivors = Vec::new();
        survivors.try_reserve_exact(self.words.len() - from).map_err(|_| Limit::Memory)?;

        self.undo(settled);
        let mut copier = Copier { words: &mut self.words, from, survivors, scanned: 0 };
        let mut root_count = 0;
        roots.visit(&mut |root| {
            root_count += 1;
            *root = copier.evacuate(*root);
        });
        let trail = &mut self.trail;
        if is_major {
            let saved = trail.forks.iter_mut().flat_map(|fork| &mut fork.saved);
            copier.evacuate_live_entries(trail.entries.iter_mut().chain(saved).collect());
        } else {
            // A second visit would take the new address for an old one.
            self.remembered.sort_unstable();
            self.remembered.dedup();
            for &slot in &self.remembered {
                copier.words[slot] = copier.evacuate(copier.words[slot]);
            }
            trail.unsettled_forks.sort_unstable();
            trail.unsettled_forks.dedup();
            for &fork in &trail.unsettled_forks {
                trail.forks[fork].saved.iter_mut().for_each(|entry| copier.evacuate_entry(entry));
            }
            trail.entries[settled..].iter_mut().for_each(|entry| copier.evacuate_entry(entry));
            copier.scan();
        }
        let survivors = copier.survivors;
        let copied = survivors.len();

        // A small heap keeps its buffer, which is mapped and in the cache already.
        if is_major && survivors.len() > self.policy.nursery {
            self.words = survivors;
        } else {
            self.words.truncate(from);
            self.words.extend_from_slice(&survivors);
        }
        if is_major {
            self.drop_dead_entries();
        }
        self.old = self.words.len();
        self.redo(settled);
        self.settle();
        self.plan(is_major, root_count, copied)
    }

    fn drop_dead_entries(&mut self) {
        let is_alive = |entry: &Entry| entry.target != Word::NOTHING;
        let trail = &mut self.trail;
        let (mut seen, mut alive) = (0, 0);
        for ancestor in &mut trail.path {
            alive += trail.entries[seen..ancestor.mark].iter().filter(|e| is_alive(e)).count();
            seen = std::mem::replace(&mut ancestor.mark, alive);
        }
        trail.entries.retain(is_alive);
        trail.forks.iter_mut().for_each(|fork| fork.saved.retain(is_alive));
    }

    /// Everything is old now, and counts as shared with every fork.
    fn settle(&mut self) {
        self.barrier = self.old;
        self.remembered.clear();
        self.trail.settled = self.trail.entries.len();
        self.trail.unsettled_forks.clear();
        let newer = self.trail.path.iter_mut().rev();
        newer.take_while(|ancestor| ancestor.shared != 0).for_each(|ancestor| ancestor.shared = 0);
    }

    fn plan(&mut self, was_major: bool, roots: usize, copied: usize) -> Result<(), Limit> {
        let outside = ROOT_WEIGHT * (roots + self.trail.forks.len()) + 2 * self.trail.entries.len();
        let (used, policy) = (self.old + outside, &mut self.policy);
        // A collection holds two copies of what is alive.
        let room = policy.limit / 2;
        if was_major {
            if used > room - room / 8 {
                return Err(Limit::Heap(policy.limit * size_of::<Word>()));
            }
            // A consumed stream hangs on an old cell, so a minor collection would keep all of it.
            let is_small = used < policy.nursery / 8;
            policy.major_due = if is_small { 0 } else { (used * 5 / 2).min(room) };
        } else if outside > room {
            return Err(Limit::Heap(policy.limit * size_of::<Word>()));
        } else if used > room {
            policy.major_due = 0;
        }
        // Copying and visiting the roots must not cost much beside filling the nursery.
        let largest = (policy.nursery * MOST_GROWTH).min(policy.limit / 16);
        let nursery =
            (copied * GROWTH_PER_SURVIVOR).min(largest).max(policy.nursery).max(roots / 2);
        policy.due = self.old + nursery;
        if self.words.capacity() < policy.due + nursery {
            let wanted = policy.major_due.max(self.old) + 3 * nursery - self.old;
            self.words.try_reserve_exact(wanted).map_err(|_| Limit::Memory)?;
        }
        Ok(())
    }
}

/// Cheney's algorithm, for the words from `from` up.
struct Copier<'a> {
    words: &'a mut [Word],
    from: usize,
    /// These will stand at `from`.
    survivors: Vec<Word>,
    scanned: usize,
}

impl Copier<'_> {
    #[inline(always)]
    fn evacuate(&mut self, mut word: Word) -> Word {
        while word.is_pointer() && word.address() >= self.from {
            let address = word.address();
            let head = self.words[address];
            if head.is(Kind::Moved) {
                return word.at(head.new_address());
            }
            if head.is_header() {
                let new_address = self.from + self.survivors.len();
                self.survivors
                    .extend(self.words[address..=address + head.fields()].iter().copied());
                self.words[address] = Word::moved_to(new_address);
                return word.at(new_address);
            }
            word = head;
        }
        word
    }

    fn scan(&mut self) {
        while let Some(&word) = self.survivors.get(self.scanned) {
            if word.is_pointer() {
                self.survivors[self.scanned] = self.evacuate(word);
            } else if word.is_raw() {
                self.scanned += word.fields();
            }
            self.scanned += 1;
        }
    }

    fn evacuate_entry(&mut self, entry: &mut Entry) {
        entry.target = self.evacuate(entry.target);
        entry.other = self.evacuate(entry.other);
    }

    /// The trail alone keeps nothing alive. If it did, a stream that is consumed after a choice
    /// would stay in memory from its first cell on. Dead entries lose their target.
    fn evacuate_live_entries(&mut self, mut entries: Vec<&mut Entry>) {
        self.scan();
        for pass in 1..=TRAIL_PASSES {
            let before = entries.len();
            entries.retain_mut(|entry| {
                let is_reached = self.words[entry.target.address()].is(Kind::Moved);
                let is_alive = is_reached || pass == TRAIL_PASSES;
                if is_alive {
                    self.evacuate_entry(entry);
                    self.scan();
                }
                !is_alive
            });
            if entries.len() == before {
                break;
            }
        }
        entries.into_iter().for_each(|entry| entry.target = Word::NOTHING);
    }
}
