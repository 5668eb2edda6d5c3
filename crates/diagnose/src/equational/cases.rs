//! Ground calls, with what the specification says of them.

use std::sync::Arc;

use haldi_dialects::system::{Evaluation, Evaluator, SymbolId, System, Term, head, size};
use haldi_semantics::Code;
use indexmap::IndexSet;
use itertools::Itertools;

use super::{
    inputs::Inputs,
    problem::{Problem, Subject},
    terms::{any_call, has_call, with_head},
};
use crate::{Budget, Finding};

/// For each function.
const SMALLEST: usize = 150;
const RANDOM: usize = 150;
/// For each rule, and each call that is asked for.
const AIMED: usize = 4;
/// The steps that the specification may take on a call, and on all calls of a function.
pub(super) const FUEL: u64 = 10_000;
const ALLOWANCE: u64 = 150_000;
/// How much of an endless value is compared.
const LEVELS: u8 = 6;
/// What starting a run costs, and a new system, in steps of the machine.
const RUN_PRICE: u64 = 500;
const SYSTEM_PRICE: u64 = 20_000;

pub(super) struct Cases {
    /// The smallest first.
    pub(super) all: Vec<Case>,
    pub(super) complaints: Vec<Finding>,
}

pub(super) struct Case {
    /// Of the program's function.
    pub(super) call: Term,
    /// At least one.
    pub(super) expected: IndexSet<Term>,
    /// For an endless value, how much of it counts.
    pub(super) levels: Option<u8>,
    /// Of the specification.
    pub(super) steps: u64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Right,
    /// It has a value that it should not have.
    Wrong,
    /// It ends without a value that it should have.
    Lacking,
    OutOfFuel,
}

/// An evaluator that is paid for.
pub(super) struct Runner<'a> {
    evaluator: Evaluator,
    pub(super) budget: &'a Budget<'a>,
}

impl<'a> Runner<'a> {
    pub(super) fn new(system: System, budget: &'a Budget<'a>) -> Self {
        budget.spend(SYSTEM_PRICE);
        Runner { evaluator: Evaluator::new(Arc::new(system)), budget }
    }

    /// One that tells which rules it uses.
    pub(super) fn tracing(system: System, budget: &'a Budget<'a>) -> Self {
        budget.spend(SYSTEM_PRICE);
        Runner { evaluator: Evaluator::tracing(Arc::new(system)), budget }
    }

    pub(super) fn evaluate(&mut self, term: &Term, levels: Option<u8>, fuel: u64) -> Evaluation {
        let evaluation = self.evaluator.evaluate(term, levels, fuel);
        self.budget.spend(RUN_PRICE + evaluation.steps);
        evaluation
    }

    /// The case's call, or with `function` that of another on the same arguments.
    pub(super) fn run(&mut self, case: &Case, function: SymbolId) -> Evaluation {
        self.evaluate(&with_head(&case.call, function), case.levels, case.fuel())
    }
}

impl Case {
    pub(super) fn function(&self) -> SymbolId {
        head(&self.call).expect("a call is no variable")
    }

    /// Ample for a program that is not much slower than its specification.
    pub(super) fn fuel(&self) -> u64 {
        1_000 + 10 * self.steps
    }

    pub(super) fn judge(&self, found: &Evaluation) -> Verdict {
        if !found.values.is_subset(&self.expected) {
            Verdict::Wrong
        } else if found.values.len() == self.expected.len() {
            Verdict::Right
        } else if found.is_complete {
            Verdict::Lacking
        } else {
            Verdict::OutOfFuel
        }
    }
}

impl Cases {
    /// Some of the cases are instances of the `aims`.
    pub(super) fn new(problem: &Problem, aims: &[Term], budget: &Budget<'_>) -> Cases {
        let (mut inputs, mut runner) =
            (Inputs::new(problem), Runner::new(problem.system.clone(), budget));
        let mut cases = Cases { all: Vec::new(), complaints: Vec::new() };
        for subject in problem.subjects.iter().take_while(|_| !budget.is_exhausted()) {
            let any = any_call(&problem.system, subject.function);
            let rules = [subject.function, subject.reference].map(|it| problem.system.rules_of(it));
            let lefts = rules.into_iter().flatten().map(|(_, it)| &it.left);
            let aims = aims.iter().filter(|it| head(it) == Some(subject.function)).chain(lefts);
            let aims = aims.filter(|it| !it.arguments().iter().any(has_call));
            let mut calls: IndexSet<Term> = inputs.smallest(&any, SMALLEST).into_iter().collect();
            calls.extend(
                aims.flat_map(|it| inputs.smallest(&with_head(it, subject.function), AIMED)),
            );
            calls.extend(inputs.random(&any, RANDOM));
            cases.ask(problem, subject, calls.into_iter().sorted_by_cached_key(size), &mut runner);
        }
        cases.all.sort_by_cached_key(|it| size(&it.call));
        cases
    }

    fn ask(
        &mut self,
        problem: &Problem,
        subject: &Subject,
        calls: impl Iterator<Item = Term>,
        runner: &mut Runner<'_>,
    ) {
        let (before, mut spent, mut levels) = (self.all.len(), 0, None);
        let mut first_lapse = None;
        for (index, call) in calls.enumerate() {
            if spent > ALLOWANCE || runner.budget.is_exhausted() {
                break;
            }
            let reference = with_head(&call, subject.reference);
            let mut found = runner.evaluate(&reference, levels, FUEL);
            if index == 0 && !found.is_complete {
                levels = Some(LEVELS);
                found = runner.evaluate(&reference, levels, FUEL);
            }
            spent += found.steps;
            if found.is_complete && !found.values.is_empty() {
                self.all.push(Case { call, expected: found.values, levels, steps: found.steps });
            } else if found.is_complete {
                first_lapse.get_or_insert((call, "has no value"));
            } else if self.all[before..].iter().all(|it| it.steps * 100 < FUEL)
                && found.steps >= FUEL
            {
                // Steps that grow by degrees are those of a slow specification, not an endless one.
                first_lapse.get_or_insert((call, "does not seem to end"));
            }
        }
        let name = &problem.system[subject.function].name;
        let is_useless = self.all.len() == before;
        let (code, message) = match first_lapse {
            _ if runner.budget.is_exhausted() => return,
            Some((call, lapse)) => (
                if is_useless { Code::BadSpecification } else { Code::PartialSpecification },
                format!("the specification of `{name}` {lapse} for `{}`", problem.show(&call)),
            ),
            None if is_useless => {
                (Code::PartialSpecification, format!("no call of `{name}` could be tried"))
            }
            None => return,
        };
        self.complaints.push(subject.complaint(code, message));
    }
}
