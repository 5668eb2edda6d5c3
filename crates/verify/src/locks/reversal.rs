//! The report of locks that are taken in a circle.

use itertools::Itertools;

use super::{Hold, Witness};
use crate::{MVarId, Names, Site, ThreadId, Unnamed};

/// A thread that asks for one lock while it holds another.
#[derive(Clone, Debug)]
pub(super) struct Link {
    pub(super) thread: ThreadId,
    pub(super) held: Hold,
    pub(super) wanted: Hold,
}

/// Each link asks for the lock that the next one holds.
#[derive(Clone, Debug)]
pub struct Reversal {
    links: Vec<Link>,
}

#[derive(Clone, Debug)]
pub struct Reversals {
    pub found: Vec<Reversal>,
    /// False if the search gave up, or found more than are worth listing.
    pub is_complete: bool,
}

impl Reversal {
    pub(super) fn new(mut links: Vec<Link>) -> Reversal {
        let first = links.iter().position_min_by_key(|link| link.held.mvar).unwrap_or(0);
        links.rotate_left(first);
        Reversal { links }
    }

    /// In the order of the cycle, from the lowest number.
    pub fn locks(&self) -> impl Iterator<Item = MVarId> {
        self.links.iter().map(|link| link.held.mvar)
    }

    /// Where each thread asks for its second lock.
    pub fn sites(&self) -> impl Iterator<Item = (ThreadId, Option<Site>)> {
        self.links.iter().map(|link| (link.thread, link.wanted.site))
    }

    /// Whether this shows a nesting already: the same two locks, or the same two places.
    pub(super) fn covers(&self, mvars: &[MVarId], witnesses: &[Witness]) -> bool {
        self.links.iter().any(|Link { held, wanted, .. }| {
            let has_the_places = |Witness { sites, .. }: &Witness| {
                wanted.site.is_some()
                    && held.site != wanted.site
                    && sites.last() == Some(&wanted.site)
                    && sites.contains(&held.site)
            };
            mvars.last() == Some(&wanted.mvar) && mvars.contains(&held.mvar)
                || witnesses.iter().all(has_the_places)
        })
    }

    pub fn summary(&self) -> String {
        self.headline(&Unnamed)
    }

    fn headline(&self, names: &dyn Names) -> String {
        let cycle = self.locks().chain(self.locks().next()).map(|it| names.mvar(it)).join(" -> ");
        format!("lock order reversal: a cycle of {} locks, {cycle}", self.links.len())
    }

    pub fn render(&self, names: &dyn Names) -> String {
        let taking = |hold: Hold| names.mvar(hold.mvar) + &at(hold.site, names);
        let links = self.links.iter().map(|link| {
            let (thread, held) = (names.thread(link.thread), taking(link.held));
            format!("  {thread} takes {held}\n    and then {}\n", taking(link.wanted))
        });
        let consequence = "  Threads that do this at the same time can deadlock.";
        format!("{}\n{}{consequence}\n", self.headline(names), links.format(""))
    }
}

/// ` at PLACE`, or nothing.
pub(super) fn at(site: Option<Site>, names: &dyn Names) -> String {
    site.and_then(|it| names.site(it)).map(|place| format!(" at {place}")).unwrap_or_default()
}
