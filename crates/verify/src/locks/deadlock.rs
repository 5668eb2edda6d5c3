//! The report of threads that wait for good.

use std::collections::BTreeMap;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{LockOrder, Waiting, reversal::at};
use crate::{Access, Names, Site, ThreadId, Unnamed};

/// How many threads outside a cycle are listed.
const MAX_LISTED: usize = 20;

#[derive(Clone, Debug)]
struct Blocked {
    waiting: Waiting,
    /// Who has taken the lock that it waits for, and where.
    holder: Option<(ThreadId, Option<Site>)>,
}

#[derive(Clone, Debug)]
pub struct Deadlock {
    blocked: BTreeMap<ThreadId, Blocked>,
    cycles: Vec<Vec<ThreadId>>,
}

impl Deadlock {
    pub(super) fn new(order: &LockOrder, includes: impl Fn(ThreadId) -> bool) -> Deadlock {
        let waiting = order.waiting.iter().filter(|&(&thread, _)| includes(thread));
        let blocked = waiting.map(|(&thread, &waiting)| {
            (thread, Blocked { waiting, holder: order.holder(waiting.mvar) })
        });
        let blocked: BTreeMap<_, _> = blocked.collect();
        let awaited = |thread: &ThreadId| Some(blocked.get(thread)?.holder?.0);
        let (mut cycles, mut reached_from) = (Vec::new(), FxHashMap::default());
        for &start in blocked.keys() {
            let mut walk = std::iter::successors(Some(start), awaited);
            let met = walk.find(|&thread| {
                let is_met = reached_from.contains_key(&thread);
                reached_from.entry(thread).or_insert(start);
                is_met
            });
            if let Some(first) = met.filter(|thread| reached_from[thread] == start) {
                let next = |thread: &ThreadId| awaited(thread).filter(|&it| it != first);
                let mut cycle = std::iter::successors(Some(first), next).collect_vec();
                let lowest = cycle.iter().position_min().unwrap_or(0);
                cycle.rotate_left(lowest);
                cycles.push(cycle);
            }
        }
        Deadlock { blocked, cycles }
    }

    /// In each, a thread waits for a lock that the next one holds. Threads that wait for a mailbox
    /// or for a thread that has ended are in none.
    pub fn cycles(&self) -> &[Vec<ThreadId>] {
        &self.cycles
    }

    /// Each blocked thread, and where it waits.
    pub fn sites(&self) -> impl Iterator<Item = (ThreadId, Option<Site>)> {
        self.blocked.iter().map(|(&thread, blocked)| (thread, blocked.waiting.site))
    }

    pub fn summary(&self) -> String {
        self.headline(&Unnamed)
    }

    fn headline(&self, names: &dyn Names) -> String {
        match self.cycles.first() {
            Some(cycle) => format!("deadlock: {}", circle(cycle, names)),
            None if self.blocked.values().all(|it| it.holder.is_some()) => {
                "deadlock: a lock is never put back".to_owned()
            }
            None => "deadlock: no thread can go on".to_owned(),
        }
    }

    pub fn render(&self, names: &dyn Names) -> String {
        let mut report = self.headline(names) + "\n";
        let mut rest = self.blocked.clone();
        for (index, cycle) in self.cycles.iter().enumerate() {
            if index > 0 {
                report += &format!("and {}\n", circle(cycle, names));
            }
            report.extend(cycle.iter().map(|&thread| self.line(thread, names)));
            cycle.iter().for_each(|thread| _ = rest.remove(thread));
        }
        if !self.cycles.is_empty() && !rest.is_empty() {
            report += "  Also blocked:\n";
        }
        report.extend(rest.keys().take(MAX_LISTED).map(|&thread| self.line(thread, names)));
        if rest.len() > MAX_LISTED {
            report += &format!("  and {} more\n", rest.len() - MAX_LISTED);
        }
        report
    }

    fn line(&self, thread: ThreadId, names: &dyn Names) -> String {
        let Blocked { waiting: Waiting { mvar, access, site }, holder } = self.blocked[&thread];
        let cause = match holder {
            Some((holder, site)) if holder == thread => {
                format!("it took itself{}", at(site, names))
            }
            Some((holder, site)) => {
                let fate =
                    if self.blocked.contains_key(&holder) { "" } else { " and never put back" };
                format!("{} took{}{fate}", names.thread(holder), at(site, names))
            }
            None if access == Access::Put => "is full".to_owned(),
            None => "is empty".to_owned(),
        };
        let (thread, verb, mvar) = (names.thread(thread), access.verb(), names.mvar(mvar));
        format!("  {thread} waits{} to {verb} {mvar}, which {cause}\n", at(site, names))
    }
}

fn circle(cycle: &[ThreadId], names: &dyn Names) -> String {
    let threads = cycle.iter().chain(cycle.first()).map(|&it| names.thread(it)).join(" -> ");
    format!("the wait-for cycle {threads}")
}
