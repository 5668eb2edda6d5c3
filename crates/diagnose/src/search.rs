//! The search for the corrections of one fault.
//!
//! It works off a queue of jobs, each a kind of change to try on one variant of the module. A job's
//! priority grows by 10 where its work grows fourfold, or its promise shrinks as much. A variant
//! that mends some cases is a *lead*, and the best leads get jobs of their own: so several faults
//! are corrected one after the other. Nothing here looks at the clock.

mod filling;
mod judge;
mod tidying;
mod variant;

use std::{collections::BTreeMap, rc::Rc};

use haldi_editing::written::Written;
use haldi_semantics::{FunctionId, file_errors};
use itertools::Itertools;
use rustc_hash::FxHashSet;

use self::judge::{Judge, Trial};
pub(crate) use self::variant::{Variant, difference};
use crate::{
    Budget,
    edit::{
        Cost, hole,
        instances::Cache,
        palette::{Vocabulary, Workbench},
        reshape::{Sequel, reshapings},
    },
    lab::Lab,
    specification::Roles,
    suite::{CaseId, Suite},
    version::{Purpose, Version},
};

pub(crate) type Priority = u32;

/// No job is of a later one.
pub(crate) const LAST_PRIORITY: Priority = 56;

const MOST_FAULTS: usize = 4;
const MOST_CORRECTIONS: usize = 3;

/// After the first correction, the search goes on for this long, for a cheaper one. After one that
/// assumes several faults, it goes on for twice as long.
const SETTLING: u64 = 40_000_000;

/// How many faults the leads that are followed assume, in turn. A lead that builds on others is
/// more often a coincidence.
const TURNS: [usize; 6] = [1, 2, 1, 3, 1, 2];

pub(crate) struct Found {
    pub(crate) variant: Rc<Variant>,
    pub(crate) text: String,
    pub(crate) shaped_by: usize,
    pub(crate) checked_on: usize,
    /// How many passing cases the changed place serves. The fewer, the likelier it is the culprit.
    innocence: usize,
}

#[derive(Clone)]
struct Job {
    variant: Rc<Variant>,
    effort: Effort,
    /// Whether it keeps to the rule that the variant changed last.
    is_focused: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Effort {
    /// Seeing how the variant does as it is, against a parent that fails so many cases.
    Try {
        parent_misses: usize,
    },
    Tweak,
    Reshape,
    /// Each round tries four times the terms of the one before.
    Enumerate {
        round: u32,
    },
    FollowLead,
}

pub(crate) struct Search<'s> {
    suite: &'s Suite,
    roles: Roles,
    vocabulary: Vocabulary,
    instances: Cache,
    judge: Judge<'s>,
    /// The functions that may be wrong, the likeliest first.
    suspects: Vec<FunctionId>,
    queue: BTreeMap<(Priority, usize), Job>,
    /// By misses in the sample, and then by cost.
    leads: BTreeMap<(usize, Cost, usize), Rc<Variant>>,
    followed: usize,
    /// Keeps the keys of jobs and leads distinct, and in the order of their arrival.
    arrivals: usize,
    seen: FxHashSet<String>,
    spent: u64,
    end: Option<u64>,
    /// The best first.
    pub(crate) found: Vec<Found>,
    /// The single change that mends most, if it mends at least half of the sample's failures.
    pub(crate) best_lead: Option<(usize, Rc<Variant>)>,
}

impl<'s> Search<'s> {
    pub(crate) fn new(
        lab: &Lab,
        suite: &'s Suite,
        cases: Vec<CaseId>,
        roles: Roles,
        suspects: Vec<FunctionId>,
    ) -> Self {
        let files = [lab.task.file].into_iter().chain(lab.task.specification).collect_vec();
        let mut search = Search {
            suite,
            vocabulary: Vocabulary::new(
                &lab.db,
                &files,
                &roles,
                &suspects.iter().copied().collect(),
            ),
            roles,
            instances: Cache::default(),
            judge: Judge::new(suite, cases),
            suspects,
            queue: BTreeMap::new(),
            leads: BTreeMap::new(),
            followed: 0,
            arrivals: 0,
            seen: FxHashSet::default(),
            spent: 0,
            end: None,
            found: Vec::new(),
            best_lead: None,
        };
        let given = Variant::given(lab.task.file.text(&lab.db));
        search.seen.insert(given.text.clone());
        search.plan(0, &given, Effort::Tweak, false);
        search.plan(1, &given, Effort::Reshape, false);
        search.plan(10, &given, Effort::Enumerate { round: 0 }, false);
        search.plan(8, &given, Effort::FollowLead, false);
        search
    }

    pub(crate) fn is_over(&self) -> bool {
        self.queue.is_empty() || self.end.is_some_and(|end| self.spent >= end)
    }

    /// Does the next job, unless it is of a later priority. Says whether there was one.
    pub(crate) fn advance(&mut self, lab: &mut Lab, budget: &Budget<'_>, latest: Priority) -> bool {
        let is_over = self.is_over();
        let Some(next) = self.queue.first_entry().filter(|it| it.key().0 <= latest && !is_over)
        else {
            return false;
        };
        let (((priority, _), job), start) = (next.remove_entry(), budget.spent());
        let least_cost = match job.effort {
            Effort::Try { .. } => job.variant.cost,
            _ => job.variant.base_cost(job.is_focused) + 2,
        };
        if job.effort == Effort::FollowLead {
            self.follow_lead(priority, job);
        } else if least_cost <= self.bound() {
            let candidates = self.work(lab, budget, priority, &job);
            let is_repeated = !candidates.is_empty() && !matches!(job.effort, Effort::Try { .. });
            candidates
                .into_iter()
                .for_each(|(variant, innocence)| self.accept(lab, budget, variant, innocence));
            // The job stopped at a candidate that has now been refuted.
            if is_repeated && self.found.is_empty() {
                self.plan(priority, &job.variant, job.effort, job.is_focused);
            }
        }
        self.spent += budget.spent() - start;
        if let Some(best) = self.found.first() {
            let settling = SETTLING * best.variant.faults.min(2) as u64;
            self.end = Some(self.end.unwrap_or(u64::MAX).min(self.spent + settling));
        }
        true
    }

    /// The most that a further correction may cost.
    fn bound(&self) -> Cost {
        self.found.first().map_or(Cost::MAX, |it| it.variant.cost)
    }

    fn arrival(&mut self) -> usize {
        self.arrivals += 1;
        self.arrivals
    }

    fn plan(
        &mut self,
        priority: Priority,
        variant: &Rc<Variant>,
        effort: Effort,
        is_focused: bool,
    ) {
        if priority <= LAST_PRIORITY {
            let key = (priority, self.arrival());
            self.queue.insert(key, Job { variant: variant.clone(), effort, is_focused });
        }
    }

    fn note_lead(&mut self, variant: Rc<Variant>, misses: usize, parent_misses: usize) {
        if variant.faults == 1
            && 2 * misses <= parent_misses
            && self.best_lead.as_ref().is_none_or(|it| misses < it.0)
        {
            self.best_lead = Some((misses, variant.clone()));
        }
        // Two faults can hide each other, so that mending the first is no gain.
        if variant.faults < MOST_FAULTS && (misses < parent_misses || variant.faults == 1) {
            let key = (misses, variant.cost, self.arrival());
            self.leads.insert(key, variant);
        }
    }

    fn follow_lead(&mut self, priority: Priority, job: Job) {
        let turn = TURNS[self.followed % TURNS.len()];
        let mut affordable =
            self.leads.iter().filter(|(_, it)| it.base_cost(false) + 2 <= self.bound());
        let chosen = affordable
            .clone()
            .find(|(_, it)| it.faults == turn)
            .or(affordable.next())
            .map(|it| *it.0);
        let Some(lead) = chosen.and_then(|key| self.leads.remove(&key)) else {
            return self.plan(priority + 2, &job.variant, Effort::FollowLead, false);
        };
        self.followed += 1;
        self.plan(priority, &lead, Effort::Tweak, false);
        self.plan(priority + 6, &lead, Effort::Reshape, false);
        self.plan(priority + 10, &lead, Effort::Enumerate { round: 0 }, false);
        let next = 8 + (5.0 * (self.followed as f64).log2()) as Priority;
        self.plan(next.max(priority), &job.variant, Effort::FollowLead, false);
    }

    /// Gives the variants that seem to be right, each with its innocence.
    fn work(
        &mut self,
        lab: &mut Lab,
        budget: &Budget<'_>,
        priority: Priority,
        job: &Job,
    ) -> Vec<(Rc<Variant>, usize)> {
        let Some(mut trial) = self.open(lab, budget, &job.variant.text, Purpose::Trial) else {
            return Vec::new();
        };
        let mut failing = self.judge.failing(&mut trial);
        if failing.is_empty() {
            match self.judge.validate(&mut trial, filling::FIRST_VALIDATION) {
                Ok(_) if job.variant.faults > 0 => return vec![(job.variant.clone(), 0)],
                Err(Some(case)) => failing.push(case),
                _ => return Vec::new(),
            }
        }
        match job.effort {
            Effort::Try { parent_misses } => {
                self.note_lead(job.variant.clone(), failing.len(), parent_misses);
                match job.variant.focus() {
                    Some((_, _, Sequel::LikelyNeedsMore)) => {
                        self.plan_sequels(priority, 2, &job.variant)
                    }
                    Some((_, _, Sequel::MayNeedMore)) => {
                        self.plan_sequels(priority, 16, &job.variant)
                    }
                    _ => {}
                }
            }
            Effort::Reshape => self.reshape(&mut trial, priority, &job.variant, &failing),
            Effort::Tweak | Effort::Enumerate { .. } => {
                return self.fill(&mut trial, priority, job, &failing);
            }
            Effort::FollowLead => {}
        }
        Vec::new()
    }

    fn plan_sequels(&mut self, priority: Priority, delay: Priority, variant: &Rc<Variant>) {
        self.plan(priority + delay, variant, Effort::Tweak, true);
        self.plan(priority + delay + 12, variant, Effort::Enumerate { round: 0 }, true);
    }

    /// `None` if the text has errors.
    fn open<'a>(
        &self,
        lab: &'a mut Lab,
        budget: &'a Budget<'a>,
        text: &str,
        purpose: Purpose,
    ) -> Option<Trial<'a>>
    where
        's: 'a,
    {
        lab.set_text(text);
        let version = Version::new(lab, purpose, budget);
        file_errors(version.db, version.lab.task.file)
            .is_empty()
            .then(|| Trial::new(version, self.suite))
    }

    /// The suspects that some failing case calls, each with how many do.
    fn involved(&self, trial: &mut Trial<'_>, failing: &[CaseId]) -> Vec<(FunctionId, usize)> {
        let (db, file) = (trial.version.db, trial.version.lab.task.file);
        // A change may have brought in a helper that nothing called before.
        let all = self.suspects.iter().copied().chain(self.roles.suspects(db, file)).unique();
        let count = |function| {
            let own = hole::probe_function(&mut trial.version, function);
            let callers =
                failing.iter().filter(|&&case| self.judge.meets_probe(trial, case)).count();
            trial.version.redefine(own);
            (function, callers)
        };
        all.map(count).filter(|it| it.1 > 0).collect()
    }

    fn reshape(
        &mut self,
        trial: &mut Trial<'_>,
        priority: Priority,
        parent: &Rc<Variant>,
        failing: &[CaseId],
    ) {
        for (rank, (function, callers)) in self.involved(trial, failing).into_iter().enumerate() {
            let all = reshapings(&Workbench::new(
                Written::new(trial.version.db, function),
                &self.vocabulary,
            ));
            let doubt = priority
                + rank.min(12) as Priority / 2
                + if callers < failing.len() { 8 } else { 0 };
            for reshaping in all {
                let cost = reshaping.change.cost;
                let variant = parent.with(reshaping.change, reshaping.sequel, false, None);
                trial.version.budget.spend(variant.text.len() as u64);
                match reshaping.sequel {
                    _ if !self.seen.insert(variant.text.clone()) => {}
                    Sequel::Placeholder => self.plan(
                        doubt + 3 * cost - 2,
                        &variant,
                        Effort::Enumerate { round: 0 },
                        true,
                    ),
                    _ => self.plan(
                        doubt + 2,
                        &variant,
                        Effort::Try { parent_misses: failing.len() },
                        false,
                    ),
                }
            }
        }
    }

    /// Holds the text itself to all cases, and keeps it if it passes.
    fn accept(
        &mut self,
        lab: &mut Lab,
        budget: &Budget<'_>,
        variant: Rc<Variant>,
        innocence: usize,
    ) {
        let place = |cost, innocence| {
            self.found.partition_point(|it| (it.variant.cost, it.innocence) <= (cost, innocence))
        };
        let at = place(variant.cost, innocence);
        if at >= MOST_CORRECTIONS || variant.cost > self.bound() {
            return;
        }
        let tidy = tidying::tidied(lab, &variant);
        for text in [tidy, variant.text.clone()].into_iter().dedup() {
            let Some(mut trial) = self.open(lab, budget, &text, Purpose::Reference) else {
                continue;
            };
            if let Ok(checked_on) = self.judge.validate(&mut trial, usize::MAX) {
                let (shaped_by, cost) = (self.judge.sample.len(), variant.cost);
                self.found.insert(at, Found { variant, text, shaped_by, checked_on, innocence });
                self.found.retain(|it| it.variant.cost <= cost + 1);
                self.found.truncate(MOST_CORRECTIONS);
            }
            return;
        }
    }
}
