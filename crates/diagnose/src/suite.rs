//! The cases that a program is held to, and which of them it fails.
//!
//! The specification is run once. What it says is kept as plain data, so that any number of
//! candidates can be judged without it.

mod evidence;
mod expectations;
mod verdicts;

use std::ops::ControlFlow;

use haldi_core::FunId;
use haldi_semantics::Severity;
use haldi_testing::Datum;

pub(crate) use self::evidence::Evidence;
use crate::{
    Budget, Finding,
    inputs::Measure,
    lab::Lab,
    specification::{Check, Promise, Specification},
    version::{End, Purpose, Version, answer},
};

/// How a value of an entry starts if its condition holds.
const HOLDS: &str = "(True,";

pub(crate) type CaseId = usize;

pub(crate) struct Suite {
    pub(crate) checks: Vec<Check>,
    /// The smallest first.
    pub(crate) cases: Vec<Case>,
    /// What is wrong with the specification.
    pub(crate) complaints: Vec<Finding>,
}

pub(crate) struct Case {
    pub(crate) check: usize,
    pub(crate) arguments: Vec<Datum>,
    pub(crate) measure: Measure,
    pub(crate) expected: Expected,
    pub(crate) standing: Standing,
    /// Of the specification, and of the program if it ends.
    specification_steps: u64,
    program_steps: u64,
}

pub(crate) enum Expected {
    /// Sorted and distinct.
    Values(Vec<String>),
    /// There is a value, and the condition holds for each.
    Holds,
}

/// How the program as it was given does on a case.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Standing {
    Passes,
    Fails,
    /// It has a value where a specification that looks incomplete has none.
    Doubtful,
}

impl Suite {
    pub(crate) fn new(lab: &Lab, budget: &Budget<'_>) -> Suite {
        let mut program = Version::new(lab, Purpose::Reference, budget);
        let Specification { checks, complaints } = Specification::read(&mut program);
        let mut reference = expectations::with_specifications_for_subjects(lab, budget, &checks);
        let mut suite = Suite { checks: Vec::new(), cases: Vec::new(), complaints };
        let shares = checks.iter().filter(|check| !check.parameters.is_empty()).count();
        for (index, check) in checks.iter().enumerate() {
            let mut survey = expectations::Survey::new(check, index, shares);
            survey.ask_the_specification(&mut reference);
            survey.run_the_program(&mut program);
            let (cases, complaint) = survey.conclude(&lab.db, budget);
            suite.cases.extend(cases);
            suite.complaints.extend(complaint);
        }
        suite.cases.sort_by_key(|case| case.measure.weight());
        let mut suite = Suite { checks, ..suite };
        if suite.promised_cases() == 0 && !budget.is_exhausted() {
            suite.complaints.iter_mut().for_each(|it| it.diagnostic.severity = Severity::Error);
        }
        suite
    }

    /// Whether the case is one of the user's, and not just there to restrain corrections.
    pub(crate) fn is_promised(&self, case: &Case) -> bool {
        !matches!(self.checks[case.check].promise, Promise::StaysDefined)
    }

    pub(crate) fn promised_cases(&self) -> usize {
        self.cases.iter().filter(|it| self.is_promised(it)).count()
    }
}

impl Expected {
    pub(crate) fn allows(&self, value: &String) -> bool {
        match self {
            Expected::Values(values) => values.binary_search(value).is_ok(),
            Expected::Holds => value.starts_with(HOLDS),
        }
    }

    fn least_count(&self) -> usize {
        match self {
            Expected::Values(values) => values.len(),
            Expected::Holds => 1,
        }
    }

    /// Stops at the first wrong value. Fails with how the run ended.
    pub(crate) fn judge(
        &self,
        version: &mut Version<'_>,
        call: FunId,
        fuel: u64,
    ) -> Result<(), End> {
        let mut values = rustc_hash::FxHashSet::default();
        let end = version.run(call, fuel, &mut (), |machine, _, _| {
            let value = answer(machine);
            if !self.allows(&value) {
                return ControlFlow::Break(());
            }
            values.insert(value);
            ControlFlow::Continue(())
        });
        if end == End::Exhausted && values.len() >= self.least_count() { Ok(()) } else { Err(end) }
    }
}

impl Case {
    /// Enough for a program that works like the given one, and little to lose on one that loops.
    pub(crate) fn tight_fuel(&self) -> u64 {
        let size = self.measure.nodes + self.measure.magnitude.min(200) / 4;
        let values = self.expected.least_count() as u64;
        // An example has its input in its text, where it is not measured.
        let least = if self.arguments.is_empty() { 5_000 } else { 300 };
        least
            + 4 * self.program_steps
            + 8 * size * (size + 2 * values)
            + self.specification_steps.min(500)
    }

    /// Enough for a program that works like the specification, too.
    pub(crate) fn fair_fuel(&self) -> u64 {
        self.tight_fuel()
            + 2 * self.specification_steps
            + if self.arguments.is_empty() { 200_000 } else { 0 }
    }

    /// Whether a program that takes very long on it is wrong, and not just slow.
    pub(crate) fn must_be_quick(&self) -> bool {
        self.measure.is_modest() || (self.standing == Standing::Passes && self.program_steps > 0)
    }

    pub(crate) fn ample_fuel(&self) -> u64 {
        50_000
            + 20 * (self.tight_fuel()
                + self.specification_steps
                + self.measure.magnitude.min(100_000))
    }
}
