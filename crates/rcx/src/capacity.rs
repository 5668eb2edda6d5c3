//! How many nodes the tree of running processes can have at once.

/// The size of the pool for a program whose processes can multiply without bound.
const UNBOUNDED_POOL: usize = 64;

/// The tree that a site can become. Numbers are those of sites.
pub(crate) enum Growth {
    Call(usize),
    Wait,
    Then(Box<Growth>, usize),
    Parallel(Box<[Growth; 2]>),
    Choice(Box<[Growth; 2]>),
    /// One of these, or nothing.
    Any(Vec<Growth>),
}

impl Default for Growth {
    fn default() -> Self {
        Growth::Any(Vec::new())
    }
}

impl Growth {
    /// Its nodes when it starts.
    fn initial(&self) -> usize {
        match self {
            Growth::Call(_) | Growth::Wait => 1,
            Growth::Then(first, _) => 1 + first.initial(),
            Growth::Parallel(both) | Growth::Choice(both) => {
                1 + both[0].initial() + both[1].initial()
            }
            Growth::Any(options) => options.iter().map(Growth::initial).max().unwrap_or(0),
        }
    }

    /// Its most nodes between two steps, given those of each site.
    fn peak(&self, sites: &[usize]) -> usize {
        match self {
            Growth::Call(site) => sites[*site].max(1),
            Growth::Wait => 1,
            Growth::Then(first, site) => sites[*site].max(1 + first.peak(sites)),
            Growth::Parallel(both) => 1 + both[0].peak(sites) + both[1].peak(sites),
            Growth::Choice(both) => {
                self.initial().max(both[0].peak(sites)).max(both[1].peak(sites))
            }
            Growth::Any(options) => options.iter().map(|it| it.peak(sites)).max().unwrap_or(0),
        }
    }

    pub(crate) fn has_choice(&self) -> bool {
        match self {
            Growth::Call(_) | Growth::Wait => false,
            Growth::Then(first, _) => first.has_choice(),
            Growth::Parallel(both) => both.iter().any(Growth::has_choice),
            Growth::Choice(_) => true,
            Growth::Any(options) => options.iter().any(Growth::has_choice),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Capacity {
    pub nodes: usize,
    /// Whether no run can need more.
    pub is_enough: bool,
}

pub(crate) fn capacity(sites: &[&Growth]) -> Capacity {
    let mut peaks = vec![0; sites.len()];
    // Unless a site can come to contain itself, a round for each site settles them all.
    for _ in 0..=sites.len() {
        let before = peaks.clone();
        for (index, site) in sites.iter().enumerate().rev() {
            peaks[index] = site.peak(&peaks).min(usize::from(u16::MAX));
        }
        let peak = peaks.iter().copied().max().unwrap_or(0);
        if peaks == before && peak < usize::from(u16::MAX) {
            // During a step, its old node is still there, and so is the side that a choice drops.
            let dropped = sites.iter().filter(|it| it.has_choice()).map(|it| it.initial()).max();
            return Capacity { nodes: peak + 1 + dropped.unwrap_or(0), is_enough: true };
        }
    }
    let largest = sites.iter().map(|site| site.initial()).max().unwrap_or(0);
    Capacity { nodes: UNBOUNDED_POOL.max(2 * largest), is_enough: false }
}
