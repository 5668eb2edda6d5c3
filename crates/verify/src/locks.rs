//! The order in which threads take locks, and what blocked threads wait for.
//!
//! Any MVar counts as a lock until it shows itself to be a mailbox: a thread that does not hold it
//! puts into it, other than its maker filling it for the first time. That may come late, so all
//! nestings are recorded, and sifted when cycles are looked for.

mod cycles;
mod deadlock;
mod reversal;

use std::{collections::BTreeMap, sync::Arc};

use itertools::Itertools;
use rustc_hash::FxHashMap;

use self::cycles::Search;
pub use self::{
    deadlock::Deadlock,
    reversal::{Reversal, Reversals},
};
use crate::{Access, Action, Event, FxIndexMap, MVarId, Site, ThreadId};

/// A server that takes one-off MVars seems to hold them all. So of those that were made empty and
/// have not yet been put back, a thread is taken to hold only the latest few.
const MAX_DOUBTFUL: usize = 4;
/// Beyond this many, a thread is taken to hold only its outermost and innermost locks.
const MAX_HELD: usize = 64;
/// A nesting that this many threads share can play its part in any cycle that is no longer.
const MAX_THREADS: usize = 64;
/// The work that the search for cycles earns with each new nesting, while the run goes on.
const FUEL_PER_NESTING: usize = 32;
const FIRST_FUEL: usize = 100_000;
const FINAL_FUEL: usize = 20_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// Made empty by this thread, and still so.
    Unfilled(ThreadId),
    /// Made empty, and filled once by its maker.
    Doubtful,
    Lock,
    Mailbox,
}

#[derive(Clone, Copy)]
struct MVar {
    role: Role,
    /// Who emptied it, if it is empty.
    taken: Option<(ThreadId, Option<Site>)>,
}

#[derive(Clone, Copy, Debug)]
struct Hold {
    mvar: MVarId,
    site: Option<Site>,
}

#[derive(Clone, Copy, Debug)]
struct Waiting {
    mvar: MVarId,
    access: Access,
    site: Option<Site>,
}

/// A thread that asked for an MVar while it held others.
#[derive(Clone)]
struct Witness {
    thread: ThreadId,
    /// In the order of the nesting's MVars.
    sites: Box<[Option<Site>]>,
}

#[derive(Clone, Default)]
struct Nestings {
    /// By the MVars that were held, and last the one that was asked for.
    all: FxIndexMap<Box<[MVarId]>, Vec<Witness>>,
    /// The nestings in which an MVar was held.
    holding: FxHashMap<MVarId, Vec<usize>>,
}

#[derive(Clone, Default)]
pub struct LockOrder {
    mvars: FxHashMap<MVarId, MVar>,
    /// What each thread holds that may be a lock, from the outermost.
    holds: FxHashMap<ThreadId, Vec<Hold>>,
    waiting: BTreeMap<ThreadId, Waiting>,
    nestings: Arc<Nestings>,
    /// The sorted MVars of the cycles that [`LockOrder::observe`] has told of.
    announced: Vec<Vec<MVarId>>,
    fuel_used: usize,
}

impl LockOrder {
    /// Returns whether the event completes a new reversal. Among very many locks this may miss
    /// one, which [`LockOrder::reversals`] then finds.
    pub fn observe(&mut self, event: &Event) -> bool {
        let &Event { thread, site, ref action } = event;
        if !self.waiting.is_empty() {
            self.waiting.remove(&thread);
        }
        match *action {
            Action::New { mvar, full } => {
                let role = if full { Role::Lock } else { Role::Unfilled(thread) };
                self.mvars.insert(mvar, MVar { role, taken: None });
            }
            Action::Take { mvar, tried, .. } => {
                let is_reversal = !tried && self.ask(thread, Hold { mvar, site });
                self.take(thread, Hold { mvar, site });
                return is_reversal;
            }
            Action::Read { mvar, .. } => return self.ask(thread, Hold { mvar, site }),
            Action::Put { mvar, .. } => self.put(thread, mvar),
            Action::Wait { mvar, access } => {
                self.waiting.insert(thread, Waiting { mvar, access, site });
                match access {
                    Access::Put => self.mvar(mvar).role = Role::Mailbox,
                    Access::Take | Access::Read => return self.ask(thread, Hold { mvar, site }),
                }
            }
            Action::End => _ = self.holds.remove(&thread),
            _ => {}
        }
        false
    }

    /// The cycles in the order of locks that some schedule could turn into a deadlock.
    pub fn reversals(&self) -> Vec<Reversal> {
        self.search_reversals().found
    }

    /// As [`LockOrder::reversals`], with whether there may be more.
    pub fn search_reversals(&self) -> Reversals {
        Search::new(self, FINAL_FUEL).all()
    }

    /// What the blocked threads wait for. Ask when no thread can run.
    pub fn deadlock(&self) -> Deadlock {
        Deadlock::new(self, |_| true)
    }

    /// The threads that will never get their lock, though others may still run: its holder waits
    /// in a cycle, or neither waits nor `can_go_on`. Anyone could fill a mailbox, so those who wait
    /// for one are not among them.
    pub fn stranded(&self, can_go_on: impl Fn(ThreadId) -> bool) -> Option<Deadlock> {
        let awaited = |thread: &ThreadId| {
            let mvar = self.mvars.get(&self.waiting.get(thread)?.mvar)?;
            mvar.taken.filter(|_| mvar.role == Role::Lock).map(|(holder, _)| holder)
        };
        let mut fates = FxHashMap::default();
        for &start in self.waiting.keys() {
            let (mut walk, mut thread) = (Vec::new(), start);
            let is_stranded = loop {
                if let Some(&fate) = fates.get(&thread) {
                    break fate;
                }
                // If this walk meets the thread again, it has gone round a cycle.
                fates.insert(thread, true);
                walk.push(thread);
                match awaited(&thread) {
                    Some(holder) => thread = holder,
                    None => break !self.waiting.contains_key(&thread) && !can_go_on(thread),
                }
            };
            fates.extend(walk.into_iter().map(|thread| (thread, is_stranded)));
        }
        let is_any = self.waiting.keys().any(|thread| fates[thread]);
        is_any.then(|| Deadlock::new(self, |thread| fates[&thread]))
    }

    /// The locks that a thread has taken and that no one has put back.
    pub fn held_by(&self, thread: ThreadId) -> Vec<MVarId> {
        let is_held = |&mvar: &MVarId| self.holder(mvar).is_some_and(|it| it.0 == thread);
        self.mvars.keys().copied().filter(is_held).sorted().collect()
    }

    pub fn awaited_by(&self, thread: ThreadId) -> Option<(MVarId, Access)> {
        self.waiting.get(&thread).map(|waiting| (waiting.mvar, waiting.access))
    }

    fn holder(&self, mvar: MVarId) -> Option<(ThreadId, Option<Site>)> {
        self.mvars.get(&mvar).filter(|it| it.role != Role::Mailbox)?.taken
    }

    fn is_lock(&self, mvar: MVarId) -> bool {
        self.mvars.get(&mvar).is_none_or(|it| matches!(it.role, Role::Lock | Role::Doubtful))
    }

    fn mvar(&mut self, mvar: MVarId) -> &mut MVar {
        self.mvars.entry(mvar).or_insert(MVar { role: Role::Lock, taken: None })
    }

    fn take(&mut self, thread: ThreadId, hold: Hold) {
        let mvar = self.mvar(hold.mvar);
        mvar.taken = Some((thread, hold.site));
        let role = mvar.role;
        if role == Role::Mailbox {
            return;
        }
        let holds = self.holds.entry(thread).or_default();
        holds.push(hold);
        if role == Role::Doubtful {
            let is_doubtful = |it: &Hold| self.mvars[&it.mvar].role == Role::Doubtful;
            let outdated = holds.iter().positions(is_doubtful).nth_back(MAX_DOUBTFUL);
            outdated.into_iter().for_each(|at| _ = holds.remove(at));
        }
        if holds.len() > MAX_HELD {
            holds.remove(MAX_HELD / 2);
        }
    }

    fn put(&mut self, thread: ThreadId, id: MVarId) {
        let mvar = self.mvar(id);
        let holder = mvar.taken.take().map(|(holder, _)| holder);
        mvar.role = match mvar.role {
            Role::Unfilled(maker) if maker == thread => Role::Doubtful,
            Role::Lock | Role::Doubtful if holder == Some(thread) => Role::Lock,
            _ => Role::Mailbox,
        };
        if let Some(holds) = holder.and_then(|holder| self.holds.get_mut(&holder)) {
            holds.retain(|hold| hold.mvar != id);
        }
    }

    /// Records that the thread may block on an MVar. Returns whether that is a new reversal.
    fn ask(&mut self, thread: ThreadId, wanted: Hold) -> bool {
        let Some(holds) = self.holds.get(&thread).filter(|it| !it.is_empty()) else { return false };
        if !self.is_lock(wanted.mvar) || holds.iter().any(|hold| hold.mvar == wanted.mvar) {
            return false;
        }
        let nested = || holds.iter().chain([&wanted]);
        let mvars: smallvec::SmallVec<[MVarId; 8]> = nested().map(|hold| hold.mvar).collect();
        let is_known = |witnesses: &Vec<Witness>| {
            witnesses.len() == MAX_THREADS || witnesses.iter().any(|it| it.thread == thread)
        };
        if self.nestings.all.get(&mvars[..]).is_some_and(is_known) {
            return false;
        }
        let Nestings { all, holding } = Arc::make_mut(&mut self.nestings);
        let entry = all.entry(mvars[..].into());
        let nesting = entry.index();
        let witnesses = entry.or_default();
        if witnesses.is_empty() {
            holds.iter().for_each(|hold| holding.entry(hold.mvar).or_default().push(nesting));
        }
        witnesses.push(Witness { thread, sites: nested().map(|hold| hold.site).collect() });
        holding.contains_key(&wanted.mvar) && self.announce(nesting)
    }

    fn announce(&mut self, nesting: usize) -> bool {
        let earned = FIRST_FUEL + FUEL_PER_NESTING * self.nestings.all.len();
        let fuel = earned.saturating_sub(self.fuel_used);
        let mut search = Search::new(self, fuel);
        let found = search.through(nesting).map(|reversal| reversal.locks().sorted().collect());
        self.fuel_used += fuel - search.fuel();
        let new = found.filter(|locks| !self.announced.contains(locks));
        let is_new = new.is_some();
        self.announced.extend(new);
        is_new
    }
}
