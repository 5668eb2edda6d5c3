//! Propositions that formulas name and the run never states, which are most often misspelt.

use std::{
    fmt,
    hash::BuildHasher,
    sync::{
        Mutex,
        atomic::{AtomicBool, AtomicU64, Ordering},
    },
};

use haldi_ltl::{Atom, Fact, Formula};
use rustc_hash::FxBuildHasher;
use smol_str::SmolStr;

use crate::{
    FxIndexMap,
    monitor::{Effect, Observation, lock},
};

/// How many names are kept as candidates. A run may make up names without end.
const MAX_NAMES: usize = 10_000;
/// No one mistypes a name that is longer than this, and comparing it would be slow.
const LONGEST_NAME: usize = 100;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    pub proposition: String,
    /// The proposition with the nearest name that did occur.
    pub nearest: Option<String>,
    /// Whether its formula was added during the run.
    is_late: bool,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the proposition `{}` never occurred", self.proposition)?;
        if self.is_late {
            write!(f, " while it was watched")?;
        }
        self.nearest.iter().try_for_each(|nearest| write!(f, "; the nearest is `{nearest}`"))
    }
}

#[derive(Default)]
pub(crate) struct Vocabulary {
    /// Once every atom has occurred, a step need not take the lock.
    is_listening: AtomicBool,
    /// Nor need it for a name that has nothing new to tell. These are the hashes of some.
    familiar: [[AtomicU64; 32]; 8],
    words: Mutex<Words>,
}

#[derive(Default)]
struct Words {
    /// By name.
    missing: FxIndexMap<SmolStr, Vec<(Atom, Warning)>>,
    /// The first proposition of each name.
    heard: FxIndexMap<SmolStr, Fact>,
}

impl Vocabulary {
    pub(crate) fn expect(&self, formula: &Formula, is_late: bool) {
        let mut words = lock(&self.words);
        self.familiar.as_flattened().iter().for_each(|slot| slot.store(0, Ordering::Relaxed));
        for (id, atom) in formula.atoms() {
            let proposition = formula.text(id);
            let missing = words.missing.entry(atom.name.clone()).or_default();
            if missing.iter().all(|(_, warning)| warning.proposition != proposition) {
                missing.push((atom.clone(), Warning { proposition, nearest: None, is_late }));
            }
            self.is_listening.store(true, Ordering::Relaxed);
        }
    }

    #[inline]
    pub(crate) fn hear(&self, observation: Observation<'_>) {
        if self.listens_for(observation.name) && observation.effect != Effect::Release {
            self.record(observation);
        }
    }

    #[inline]
    pub(crate) fn declare(&self, proposition: &str) {
        if self.listens_for(proposition) {
            let Fact { name, arguments } = &Fact::parse(proposition);
            let required = arguments.len();
            self.record(Observation { effect: Effect::Pass, name, arguments, required });
        }
    }

    #[inline]
    fn listens_for(&self, name: &str) -> bool {
        self.is_listening.load(Ordering::Relaxed) && {
            let (slot, hash) = self.slot(name);
            slot.load(Ordering::Relaxed) != hash
        }
    }

    fn slot(&self, name: &str) -> (&AtomicU64, u64) {
        let (slots, hash) = (self.familiar.as_flattened(), FxBuildHasher.hash_one(name));
        (&slots[hash as usize % slots.len()], hash | 1)
    }

    fn record(&self, observation: Observation<'_>) {
        let Observation { name, arguments, required, .. } = observation;
        let mut words = lock(&self.words);
        if let Some(missing) = words.missing.get_mut(name) {
            missing.retain(|(atom, _)| observation.bind(atom).is_none());
            if missing.is_empty() {
                words.missing.swap_remove(name);
                self.is_listening.store(!words.missing.is_empty(), Ordering::Relaxed);
            }
        }
        let has_room = words.heard.len() < MAX_NAMES && name.len() <= LONGEST_NAME;
        if has_room && !words.heard.contains_key(name) {
            let shown = arguments.iter().take(required).cloned();
            words.heard.insert(name.into(), Fact::new(name, shown));
        }
        if !words.missing.contains_key(name) {
            let (slot, hash) = self.slot(name);
            slot.store(hash, Ordering::Relaxed);
        }
    }

    pub(crate) fn warnings(&self) -> Vec<Warning> {
        let words = lock(&self.words);
        let missing = words.missing.values().flatten().enumerate();
        let mut warnings: Vec<_> = missing
            .map(|(count, (atom, warning))| {
                // A guess takes a pass over all names.
                let nearest = (count < 100).then(|| words.nearest(&atom.name)).flatten();
                Warning { nearest: nearest.map(Fact::to_string), ..warning.clone() }
            })
            .collect();
        warnings.sort_by(|left, right| left.proposition.cmp(&right.proposition));
        warnings
    }
}

impl Words {
    /// A name that shares less than half of its letters is no help.
    fn nearest(&self, name: &str) -> Option<&Fact> {
        let name = Some(name).filter(|it| it.len() <= LONGEST_NAME)?.to_lowercase();
        let near = self.heard.values().filter_map(|fact| {
            let distance = strsim::osa_distance(&name, &fact.name.to_lowercase());
            let longer = name.chars().count().max(fact.name.chars().count());
            (2 * distance <= longer + 1).then_some((distance, fact))
        });
        near.min_by_key(|(distance, _)| *distance).map(|(_, fact)| fact)
    }
}
