//! All that can be found out about a file, in whichever language it is.

use haldi_dialects::Dialect;
use haldi_semantics::{Code, Database, Fix};
use itertools::Itertools;

use crate::{
    Budget, Diagnosis, Examination, Fault, Finding, Ranking, Task,
    equational::{Comparison, Verdicts},
    has_specification,
};

/// It has copies of the files, so that it can run on another thread while the database changes.
pub struct Investigation(Methods);

enum Methods {
    Curry(Box<Examination>, Option<Comparison>),
    Equations(Comparison),
}

impl Investigation {
    /// `None` if there is no specification. Terms are cut at `depth`.
    pub fn new(db: &Database, task: &Task, depth: usize) -> Option<Investigation> {
        if Dialect::of(task.file.path(db)).is_some() {
            return Comparison::new(db, task, depth).map(Methods::Equations).map(Investigation);
        }
        let is_specified = task.specification.is_some() || has_specification(db, task.file);
        let methods = || {
            Methods::Curry(Box::new(Examination::new(db, task)), Comparison::new(db, task, depth))
        };
        is_specified.then(methods).map(Investigation)
    }

    pub fn run(self, budget: &Budget<'_>) -> Diagnosis {
        match self.0 {
            Methods::Equations(comparison) => diagnose_and_correct(&comparison, budget),
            Methods::Curry(examination, comparison) => {
                let verdicts = comparison.map(|it| it.diagnose(budget)).unwrap_or_default();
                let mut diagnosis = examination.run(budget);
                diagnosis.calls = diagnosis.calls.max(verdicts.calls);
                merge(&mut diagnosis.findings, verdicts.findings);
                diagnosis
            }
        }
    }
}

fn diagnose_and_correct(comparison: &Comparison, budget: &Budget<'_>) -> Diagnosis {
    let Verdicts { mut findings, calls, faulty } = comparison.diagnose(budget);
    let (is_complete, mut faults) = (!budget.is_exhausted(), Vec::new());
    if !faulty.is_empty() {
        budget.begin_search();
        let corrections = Vec::from_iter(comparison.correct(budget));
        let fixes =
            corrections.iter().map(|it| Fix { title: it.title.clone(), edits: it.edits.clone() });
        for finding in findings.iter_mut().filter(|it| it.counterexample.is_some()) {
            finding.diagnostic.fixes.extend(fixes.clone());
        }
        let (ranking, was_cut_short) = (Ranking::default(), budget.is_exhausted());
        faults.push(Fault { functions: faulty, ranking, corrections, was_cut_short });
    }
    Diagnosis { findings, faults, calls, is_complete }
}

/// Generated inputs rank the rules better, and come with corrections. Abstract diagnosis adds the
/// rules that are wrong whatever the others do, and all it has if they found nothing.
fn merge(findings: &mut Vec<Finding>, abstract_findings: Vec<Finding>) {
    let is_confirmed = |it: &Finding| it.diagnostic.is_error() && it.counterexample.is_some();
    let confirmed = findings.iter().filter(|it| is_confirmed(it)).cloned().collect_vec();
    let has_rival = |it: &Finding| {
        let mut suspects =
            abstract_findings.iter().filter(|it| it.diagnostic.code == Code::SuspectRule);
        suspects.any(|other| other.counterexample == it.counterexample)
    };
    let is_wanted = |it: &&Finding| match it.diagnostic.code {
        Code::WrongRule => confirmed.is_empty() || !has_rival(it),
        Code::MissingRule | Code::SuspectRule | Code::PossibleFault => confirmed.is_empty(),
        _ => false,
    };
    let overlap = |a: &Finding, b: &Finding| {
        a.file == b.file && a.diagnostic.range.intersect(b.diagnostic.range).is_some()
    };
    let is_new = |it: &&Finding| !confirmed.iter().any(|other| overlap(it, other));
    let mut added =
        abstract_findings.iter().filter(is_wanted).filter(is_new).cloned().collect_vec();
    for new in &mut added {
        let replaced = findings
            .extract_if(.., |it| it.diagnostic.code == Code::SuspectRule && overlap(new, it))
            .collect_vec();
        new.diagnostic.fixes.extend(replaced.into_iter().flat_map(|it| it.diagnostic.fixes));
    }
    let place = findings.iter().rposition(is_confirmed).map_or(0, |it| it + 1);
    findings.splice(place..place, added);
}
