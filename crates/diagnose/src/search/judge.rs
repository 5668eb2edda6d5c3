//! Holding candidates to the cases of one fault.
//!
//! A small *sample* guides the search. A candidate that passes it meets all the other cases, and one
//! that it fails there joins the sample.

use haldi_core::FunId;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::{
    edit::hole::met_probe,
    suite::{CaseId, Standing, Suite},
    version::{End, Version},
};

/// Of the failing cases and of the passing ones: so many of the smallest, and of larger ones.
const SMALLEST: usize = 14;
const LARGER: usize = 8;
const LARGER_AMONG: usize = 240;
const COSTLY: u64 = 8_000;

/// A run that takes this many times the longest on a smaller case is taken to loop.
const SUDDEN: u64 = 40;
const MOST_FUEL: u64 = 400_000;

/// The work of one validation, and how many of its runs may be too slow to tell.
const ALLOWANCE: u64 = 12_000_000;
const MOST_UNDECIDED: usize = 4;

/// A version with the calls that it has compiled.
pub(super) struct Trial<'a> {
    pub(super) version: Version<'a>,
    suite: &'a Suite,
    calls: FxHashMap<CaseId, Option<FunId>>,
}

impl<'a> Trial<'a> {
    pub(super) fn new(version: Version<'a>, suite: &'a Suite) -> Self {
        Trial { version, suite, calls: FxHashMap::default() }
    }

    fn run(&mut self, id: CaseId, fuel: u64) -> Result<(), End> {
        let (case, version) = (&self.suite.cases[id], &mut self.version);
        let entry = &self.suite.checks[case.check].entry;
        let call =
            *self.calls.entry(id).or_insert_with(|| version.prepare(entry, &case.arguments).ok());
        case.expected.judge(version, call.ok_or(End::Abandoned)?, fuel)
    }
}

pub(super) struct Judge<'s> {
    suite: &'s Suite,
    /// The smallest first.
    cases: Vec<CaseId>,
    /// The one that refuted a candidate last comes first.
    pub(super) sample: Vec<CaseId>,
    /// For the cases that refuted a candidate in a validation, the fuel that they had.
    learnt: FxHashMap<CaseId, u64>,
}

impl<'s> Judge<'s> {
    pub(super) fn new(suite: &'s Suite, cases: Vec<CaseId>) -> Self {
        let mut sample = Vec::new();
        for standing in [Standing::Fails, Standing::Passes] {
            let alike = cases.iter().copied().filter(|&it| suite.cases[it].standing == standing);
            let firsts = alike.clone().unique_by(|&it| suite.cases[it].check).take(SMALLEST);
            let cheap = alike
                .filter(|&it| suite.cases[it].tight_fuel() < COSTLY)
                .take(LARGER_AMONG)
                .collect_vec();
            let (smallest, larger) = cheap.split_at(SMALLEST.min(cheap.len()));
            let spread = larger.iter().step_by(larger.len().div_ceil(LARGER).max(1));
            sample.extend(smallest.iter().chain(spread).copied().chain(firsts).unique());
        }
        Judge { suite, cases, sample, learnt: FxHashMap::default() }
    }

    fn fuel(&self, id: CaseId) -> u64 {
        self.learnt.get(&id).copied().unwrap_or_else(|| self.suite.cases[id].tight_fuel())
    }

    /// A right program may be slow on any case but a tiny one, so that is left to the validation.
    pub(super) fn fails(&self, trial: &mut Trial<'_>, id: CaseId) -> bool {
        match trial.run(id, self.fuel(id)) {
            Ok(()) => false,
            Err(End::Endless) => {
                self.suite.cases[id].measure.is_tiny() || self.learnt.contains_key(&id)
            }
            Err(_) => true,
        }
    }

    pub(super) fn failing(&self, trial: &mut Trial<'_>) -> Vec<CaseId> {
        self.sample.iter().copied().filter(|&id| self.fails(trial, id)).sorted().collect()
    }

    pub(super) fn meets_probe(&self, trial: &mut Trial<'_>, id: CaseId) -> bool {
        trial.run(id, self.fuel(id)).is_err_and(|end| met_probe(&end))
    }

    /// Those of `cases` that fail, unless there are more than `most`. A case that ends the count
    /// moves to the front, since it is likely to refute the next candidate too.
    pub(super) fn misses(
        &self,
        trial: &mut Trial<'_>,
        cases: &mut [CaseId],
        most: usize,
    ) -> Option<Vec<CaseId>> {
        let mut misses = Vec::new();
        for at in 0..cases.len() {
            if self.fails(trial, cases[at]) {
                misses.push(cases[at]);
                if misses.len() > most {
                    cases[..=at].rotate_right(1);
                    return None;
                }
            }
        }
        Some(misses)
    }

    /// Tries at most `most` cases. Gives how many outside the sample passed, or else the one that failed.
    pub(super) fn validate(
        &mut self,
        trial: &mut Trial<'_>,
        most: usize,
    ) -> Result<usize, Option<CaseId>> {
        let budget = trial.version.budget;
        let (mut passed, mut undecided, mut longest, end) = (0, 0, 0, budget.spent() + ALLOWANCE);
        for &id in self.cases.iter().take(most) {
            let case = &self.suite.cases[id];
            let usual = SUDDEN * longest;
            let fuel = (usual.min(MOST_FUEL) + case.fair_fuel()).max(self.fuel(id));
            match trial.run(id, fuel) {
                _ if budget.is_exhausted() => return Err(None),
                Ok(()) => {
                    longest = longest.max(trial.version.steps());
                    passed += usize::from(!self.sample.contains(&id));
                }
                Err(End::Endless) if usual > MOST_FUEL || !case.must_be_quick() => undecided += 1,
                Err(_) => {
                    self.learnt.insert(id, fuel);
                    self.sample.retain(|&it| it != id);
                    self.sample.insert(0, id);
                    return Err(Some(id));
                }
            }
            if undecided > MOST_UNDECIDED || budget.spent() > end {
                break;
            }
        }
        Ok(passed)
    }
}
