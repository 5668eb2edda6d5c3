//! All that can be found out about a file, in whichever language it is.

use haldi_dialects::Dialect;
use haldi_semantics::{Database, Fix};

use crate::{Budget, Finding, Task, equational::Comparison};

pub struct Investigation {
    comparison: Comparison,
    is_curry: bool,
}

impl Investigation {
    /// `None` if there is no specification.
    pub fn new(db: &Database, task: &Task, depth: usize) -> Option<Investigation> {
        let is_curry = Dialect::of(task.file.path(db)).is_none();
        Some(Investigation { comparison: Comparison::new(db, task, depth)?, is_curry })
    }

    pub fn run(self, budget: &Budget<'_>) -> Vec<Finding> {
        let mut findings = self.comparison.diagnose(budget);
        let is_faulty = |it: &Finding| it.counterexample.is_some();
        if !self.is_curry
            && findings.iter().any(is_faulty)
            && let Some(correction) = self.comparison.correct(budget)
        {
            let fix = Fix { title: correction.title, edits: correction.edits };
            findings
                .iter_mut()
                .filter(|it| is_faulty(it))
                .for_each(|it| it.diagnostic.fixes.push(fix.clone()));
        }
        findings
    }
}
