//! Diagnosis and correction of programs that are rewrite systems, after Alpuente, Ballis, Escobar,
//! Falaschi and Lucas, "Abstract Correction of Functional Programs".
//!
//! An OBJ module is one. So is the part of a Curry module that is first-order and has no
//! arithmetic or classes. Either becomes a [`Problem`]: one system that holds the program and its
//! specification, with their constructors in common.

mod abstraction;
mod blame;
mod cases;
mod curry;
mod inputs;
mod obj;
mod problem;
mod revision;
mod search;
mod step;
mod terms;
mod unfold;

#[cfg(test)]
mod tests;

use haldi_dialects::Dialect;
use haldi_semantics::{Database, Db, Draft, Name};

pub use self::unfold::{Unfolded, Unfolding};
use self::{abstraction::Semantics, cases::Cases, problem::Problem};
use crate::{Budget, Correction, Finding, Task};

/// The depth at which terms are cut, unless one is asked for.
pub const DEPTH: usize = 3;

/// A program beside its specification. It holds on to no database.
pub struct Comparison {
    problem: Problem,
    depth: usize,
}

/// The equations that describe the specified functions at a depth.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct AbstractSemantics {
    pub program: Vec<String>,
    pub specification: Vec<String>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Verdicts {
    /// The most suspicious first.
    pub findings: Vec<Finding>,
    /// The specified functions that a call has shown to be wrong.
    pub faulty: Vec<Name>,
    /// On how many calls the program was compared with its specification.
    pub calls: usize,
}

impl Comparison {
    /// `None` if no function of the task's file can be compared in this way.
    pub fn new(db: &Database, task: &Task, depth: usize) -> Option<Comparison> {
        let problem = match Dialect::of(task.file.path(db)) {
            Some(Dialect::Obj) => obj::problem(db, task)?,
            Some(Dialect::Xsg | Dialect::Axiomatic) => return None,
            None => curry::problem(db, task)?,
        };
        let has_work = !(problem.subjects.is_empty() && problem.complaints.is_empty());
        has_work.then_some(Comparison { problem, depth: depth.max(1) })
    }

    pub fn semantics(&self, budget: &Budget<'_>) -> AbstractSemantics {
        let Comparison { problem, depth } = self;
        let roots = problem.subjects.iter().flat_map(|it| [it.function, it.reference]);
        let semantics = Semantics::of(&problem.system, roots, *depth, budget);
        let (mut program, mut specification) = (Vec::new(), Vec::new());
        for subject in &problem.subjects {
            let lines = |function| {
                let equations = semantics.values(function).map(|it| it.of(subject.function));
                equations.map(|it| it.show(&*problem.language, *depth))
            };
            program.extend(lines(subject.function));
            specification.extend(lines(subject.reference));
        }
        AbstractSemantics { program, specification }
    }

    pub fn diagnose(&self, budget: &Budget<'_>) -> Verdicts {
        blame::verdicts(&self.problem, self.depth, budget)
    }

    /// The paper's corrector, which specialises rules and deletes them. `db` is the one that this
    /// was made from, in a draft of which the result is checked.
    pub fn unfold(&self, db: &dyn Db, budget: &Budget<'_>) -> Unfolding {
        let (mut unfolding, file) =
            (unfold::run(&self.problem, self.depth, budget), self.problem.file);
        if let Unfolded::Corrected { correction, .. } = &unfolding.outcome {
            let mut draft = Draft::new(db);
            draft.link(db, &[file]);
            let copy = draft.set_text(db, file, &correction.applied_to(&self.problem.text));
            if !haldi_dialects::errors(&draft.db, copy).is_empty() {
                unfolding.outcome = Unfolded::Unwritable;
            }
        }
        unfolding
    }

    /// Searches for a small change after which the program agrees with its specification.
    pub fn correct(&self, budget: &Budget<'_>) -> Option<Correction> {
        search::correct(&self.problem, &Cases::new(&self.problem, &[], budget), budget)
    }
}
