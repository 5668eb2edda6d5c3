//! From a module to its diagnosis: read the specification, try it, rank the rules, and search.

use haldi_semantics::{Db, Edit, Name, SourceFile};
use itertools::Itertools;

use crate::{
    Budget, Correction, Finding, Ranking, Task,
    calls::Functions,
    lab::Lab,
    report::Reporter,
    search::{LAST_PRIORITY, Search},
    specification::Roles,
    suite::{CaseId, Standing, Suite},
    version::{Purpose, Version},
};

/// A module with its specification. It has copies of their files, so that it can run on another
/// thread while the database changes.
pub struct Examination {
    lab: Lab,
    task: Task,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Diagnosis {
    /// The most suspicious first. Corrections are among their fixes.
    pub findings: Vec<Finding>,
    /// No two have a function in common, so each can be corrected by itself.
    pub faults: Vec<Fault>,
    /// On how many calls the program was compared with its specification.
    pub calls: usize,
    /// Whether the budget sufficed for all the calls that were to be compared.
    pub is_complete: bool,
}

/// Some functions that disagree with their specification.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fault {
    pub functions: Vec<Name>,
    pub ranking: Ranking,
    /// Alternatives, the best first.
    pub corrections: Vec<Correction>,
    /// Whether the search for corrections was still going on when the budget ended.
    pub was_cut_short: bool,
}

impl Diagnosis {
    /// The best correction of each fault that has one.
    pub fn best_edits(&self) -> Vec<Edit> {
        let best = self.faults.iter().filter_map(|it| it.corrections.first());
        best.flat_map(|it| it.edits.clone()).sorted_by_key(|it| it.range.start()).collect()
    }
}

/// The checks that depend on some of the same functions, of which at least one fails.
pub(crate) struct Cluster {
    checks: Vec<usize>,
    pub(crate) suspects: Functions,
    /// The smallest first.
    pub(crate) cases: Vec<CaseId>,
}

impl Examination {
    pub fn new(db: &dyn Db, task: &Task) -> Examination {
        Examination { lab: Lab::new(db, task), task: *task }
    }

    pub fn run(mut self, budget: &Budget<'_>) -> Diagnosis {
        let lab = &mut self.lab;
        let suite = Suite::new(lab, budget);
        let is_complete = !budget.is_exhausted();
        let clusters = clusters(lab, &suite);
        let rankings = clusters.iter().map(|cluster| {
            let mut version = Version::new(lab, Purpose::Watching, budget);
            Ranking::new(&mut version, &suite, &cluster.cases, &cluster.suspects)
        });
        let rankings = rankings.collect_vec();

        let searches = clusters.iter().zip(&rankings).map(|(cluster, ranking)| {
            let mut roles = Roles::new(&lab.db, lab.task.file, &suite.checks, &cluster.checks);
            // Otherwise one correction could undo another.
            let others = clusters.iter().filter(|it| it.checks != cluster.checks).collect_vec();
            roles.callable.retain(|it| !others.iter().any(|other| other.suspects.contains(it)));
            let rank = |name| {
                ranking.rules.iter().position(|it| it.function == name).unwrap_or(usize::MAX)
            };
            let suspects =
                cluster.suspects.iter().copied().sorted_by_key(|it| rank(it.name(&lab.db).clone()));
            Search::new(lab, &suite, cluster.cases.clone(), roles, suspects.collect())
        });
        let mut searches = searches.collect_vec();
        budget.begin_search();
        for priority in 0..=LAST_PRIORITY {
            for search in &mut searches {
                while !budget.is_exhausted() && search.advance(lab, budget, priority) {}
            }
        }

        lab.set_text(&lab.given.clone());
        // What was found is reported even if the budget has ended. Each of its runs has fuel.
        let aftermath = Budget::new(u64::MAX);
        let mut reporter = Reporter::new(lab, &suite, &aftermath);
        let results = clusters.iter().zip(rankings).zip(&searches);
        let faults = results
            .map(|((cluster, ranking), search)| reporter.add(cluster, ranking, search))
            .collect();
        let original = |copy: SourceFile| {
            self.task.specification.filter(|_| copy != lab.task.file).unwrap_or(self.task.file)
        };
        let findings = reporter
            .finish()
            .into_iter()
            .map(|it| Finding { file: original(it.file), ..it })
            .collect();
        Diagnosis { findings, faults, calls: suite.promised_cases(), is_complete }
    }
}

fn clusters(lab: &Lab, suite: &Suite) -> Vec<Cluster> {
    let failing = suite
        .cases
        .iter()
        .filter(|it| it.standing == Standing::Fails)
        .map(|it| it.check)
        .unique()
        .collect_vec();
    if failing.is_empty() {
        return Vec::new();
    }
    let (db, file) = (&lab.db, lab.task.file);
    let suspects = (0..suite.checks.len())
        .map(|at| Roles::new(db, file, &suite.checks, &[at]).suspects(db, file))
        .collect_vec();
    let mut clusters: Vec<Cluster> = Vec::new();
    for &check in &failing {
        let mut joined =
            Cluster { checks: vec![check], suspects: suspects[check].clone(), cases: Vec::new() };
        for cluster in clusters.extract_if(.., |it| !it.suspects.is_disjoint(&suspects[check])) {
            joined.checks.extend(cluster.checks);
            joined.suspects.extend(cluster.suspects);
        }
        clusters.push(joined);
    }
    for cluster in &mut clusters {
        // A correction must not break what holds now.
        let is_held = |check: usize| !suspects[check].is_disjoint(&cluster.suspects);
        let cases = suite
            .cases
            .iter()
            .positions(|it| it.standing != Standing::Doubtful && is_held(it.check));
        cluster.cases = cases.collect();
        cluster.checks.sort_unstable();
    }
    clusters.sort_by_key(|it| it.checks[0]);
    clusters
}

impl Cluster {
    pub(crate) fn subjects(&self, db: &dyn Db, suite: &Suite) -> Vec<Name> {
        self.checks
            .iter()
            .flat_map(|&it| &suite.checks[it].subjects)
            .unique()
            .map(|it| it.name(db).clone())
            .collect()
    }
}
