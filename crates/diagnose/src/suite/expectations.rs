//! Asking the specification about generated arguments, and noticing when it is itself at fault.

use haldi_core::Expr;
use haldi_semantics::{Code, Db, FunctionId, Value, prefix_form, types::value_scheme};
use haldi_testing::{Datum, application, texts};

use super::{Case, Expected, Standing};
use crate::{
    Budget, Finding,
    inputs::{Inputs, Measure},
    lab::Lab,
    overlay,
    specification::{Check, Promise, complaint},
    version::{End, Entry, Observation, Purpose, Version},
};

/// For all checks together, and the least for each.
const CASES: (usize, usize) = (2_000, 400);
const ALLOWANCE: (u64, u64) = (9_000_000, 2_000_000);

/// The share of the cases and of the allowance that goes to the smallest arguments.
const SMALLEST_SHARE: usize = 4;

/// The bounds on the fuel of one case, which follows what the cases before it took.
const LEAST_FUEL: u64 = 20_000;
const MOST_FUEL: u64 = 400_000;
const COSTLY: u64 = 15_000;

/// A specification that gives no verdict this often, and ten times for each verdict, is given up.
const MOST_LAPSES: usize = 200;

/// What a call gets before it is said not to end.
pub(super) const LAST_CHANCE: u64 = 10_000_000;

/// A specification that calls a specified function means what that one is specified to be.
pub(super) fn with_specifications_for_subjects<'a>(
    lab: &'a Lab,
    budget: &'a Budget<'a>,
    checks: &[Check],
) -> Version<'a> {
    let mut version = Version::new(lab, Purpose::Reference, budget);
    let db = &lab.db;
    let classes = |function| {
        value_scheme(db, Value::Function(function))
            .context
            .iter()
            .map(|it| it.class)
            .collect::<Vec<_>>()
    };
    for check in checks.iter().filter(|it| matches!(it.promise, Promise::SameAs { .. })) {
        let (subject, source) = (check.subjects[0], check.source);
        if source.file(db) == subject.file(db) && classes(source) == classes(subject) {
            let alias = overlay::function(0, Expr::Call(version.id_of(source), Vec::new()));
            version.redefine([(version.id_of(subject), alias)]);
        }
    }
    version
}

/// The work on one check.
pub(super) struct Survey<'c> {
    pub(super) check: &'c Check,
    index: usize,
    wanted: usize,
    pub(super) allowance: u64,
    pub(super) cases: Vec<Case>,
    /// The arguments on which the specification gave no verdict.
    lapses: Vec<Lapse>,
    /// Why no arguments could be tried.
    obstacle: Option<String>,
    longest_run: u64,
    had_last_chance: bool,
}

struct Lapse {
    function: FunctionId,
    arguments: Vec<Datum>,
    end: End,
}

impl<'c> Survey<'c> {
    pub(super) fn new(check: &'c Check, index: usize, shares: usize) -> Self {
        let wanted = match check.promise {
            Promise::StaysDefined => CASES.1 / 4,
            _ => (CASES.0 / shares.max(1)).max(CASES.1),
        };
        Survey {
            check,
            index,
            wanted,
            allowance: (ALLOWANCE.0 / shares.max(1) as u64).max(ALLOWANCE.1),
            cases: Vec::new(),
            lapses: Vec::new(),
            obstacle: None,
            longest_run: 0,
            had_last_chance: false,
        }
    }

    pub(super) fn ask_the_specification(&mut self, version: &mut Version<'_>) {
        let (budget, start) = (version.budget, version.budget.spent());
        let mut inputs = match Inputs::new(version, self.check) {
            Ok(inputs) => inputs,
            Err(reason) => return self.obstacle = Some(reason),
        };
        let mut allowance = self.allowance;
        while self.cases.len() < self.wanted
            && self.lapses.len() < MOST_LAPSES + 10 * self.cases.len()
            && budget.spent() - start < allowance
            && !budget.is_exhausted()
            && let Some(arguments) = inputs.next()
        {
            let (before, had_last_chance) = (budget.spent(), self.had_last_chance);
            if let Err(reason) = self.ask(version, arguments) {
                return self.obstacle = Some(reason);
            }
            if had_last_chance != self.had_last_chance {
                allowance += budget.spent() - before;
            }
            inputs.adapt(budget.spent() - before > COSTLY);
            let used = budget.spent() - start - (allowance - self.allowance);
            if self.cases.len() >= self.wanted / SMALLEST_SHARE
                || used > self.allowance / SMALLEST_SHARE as u64
            {
                inputs.leave_the_smallest();
            }
        }
    }

    fn ask(&mut self, version: &mut Version<'_>, arguments: Vec<Datum>) -> Result<(), String> {
        if let Some((function, entry)) = &self.check.precondition {
            let holds = self.run(version, *function, entry, &arguments)?;
            if !holds.is_some_and(|it| it.values.iter().any(|value| value == "True")) {
                return Ok(());
            }
        }
        let (expected, specification_steps) = match &self.check.promise {
            Promise::SameAs { reference, .. } => {
                let Some(seen) = self.run(version, self.check.source, reference, &arguments)?
                else {
                    return Ok(());
                };
                (Expected::Values(seen.values), seen.steps)
            }
            _ => (Expected::Holds, 0),
        };
        self.cases.push(Case {
            check: self.index,
            measure: Measure::of(&arguments),
            arguments,
            expected,
            standing: Standing::Passes,
            specification_steps,
            program_steps: 0,
        });
        Ok(())
    }

    /// `None` if the run did not come to an orderly end.
    fn run(
        &mut self,
        version: &mut Version<'_>,
        function: FunctionId,
        entry: &Entry,
        arguments: &[Datum],
    ) -> Result<Option<Observation>, String> {
        let call = version.prepare(entry, arguments)?;
        let fuel = (100 * self.longest_run).clamp(LEAST_FUEL, MOST_FUEL.max(2 * self.longest_run));
        let mut seen = version.observe(call, fuel);
        let is_sudden = fuel >= 100 * self.longest_run && Measure::of(arguments).is_modest();
        if seen.end == End::Endless
            && is_sudden
            && !std::mem::replace(&mut self.had_last_chance, true)
        {
            seen = version.observe(call, LAST_CHANCE);
            self.had_last_chance = seen.end == End::Endless;
        }
        match seen.end {
            End::Exhausted => {
                self.longest_run = self.longest_run.max(seen.steps);
                return Ok(Some(seen));
            }
            // It is merely slow on large arguments.
            End::Endless if !is_sudden => {}
            end => self.lapses.push(Lapse { function, arguments: arguments.to_vec(), end }),
        }
        Ok(None)
    }

    /// Notes a case on which the program has a value and its condition has none, or never ends.
    pub(super) fn note_lapse(&mut self, arguments: Vec<Datum>, end: End) {
        self.lapses.push(Lapse { function: self.check.source, arguments, end });
    }

    /// Whether the specification says next to nothing.
    fn is_useless(&self) -> bool {
        let says_something =
            |it: &&Case| it.standing != Standing::Doubtful && it.expected.least_count() > 0;
        let useful = self.cases.iter().filter(says_something).count();
        let doubtful = self.cases.iter().filter(|it| it.standing == Standing::Doubtful).count();
        useful == 0 || (useful <= 2 && self.lapses.len() + doubtful > 10 * useful)
    }

    pub(super) fn conclude(self, db: &dyn Db, budget: &Budget<'_>) -> (Vec<Case>, Option<Finding>) {
        let (source, name) = (self.check.source, self.check.source.name(db));
        let is_useless = self.is_useless();
        if matches!(self.check.promise, Promise::StaysDefined) || budget.is_exhausted() {
            return (if is_useless { Vec::new() } else { self.cases }, None);
        }
        if let Some(reason) = &self.obstacle {
            let message = format!("`{name}` cannot be tried: {reason}");
            return (Vec::new(), Some(complaint(db, Code::PartialSpecification, source, message)));
        }
        let call = |function: FunctionId, arguments: &[Datum]| {
            let result =
                matches!(self.check.promise, Promise::Postcondition { .. }) && function == source;
            let arguments = texts(arguments).into_iter().chain(result.then(|| "_".into()));
            application(&prefix_form(function.name(db)), &arguments.collect::<Vec<_>>())
        };
        let valueless =
            self.cases.iter().find(|it| it.standing == Standing::Doubtful || is_useless);
        let (function, message) = match (self.lapses.first(), valueless) {
            (Some(Lapse { function, arguments, end }), _) => (
                *function,
                format!("`{}` {}", call(*function, arguments), super::evidence::ending(end)),
            ),
            (None, Some(case)) => {
                (source, format!("`{}` has no value", call(source, &case.arguments)))
            }
            (None, None) if is_useless => {
                let function = self.check.precondition.as_ref().map_or(source, |it| it.0);
                let message = format!("no generated arguments give `{}` anything to check", name);
                return (
                    Vec::new(),
                    Some(complaint(db, Code::PartialSpecification, function, message)),
                );
            }
            (None, None) => return (self.cases, None),
        };
        let subject = self.check.subjects[0].name(db);
        let (code, note) = match is_useless {
            true => (
                Code::BadSpecification,
                format!("Next to no call fares better, so this says nothing of `{subject}`."),
            ),
            false => (
                Code::PartialSpecification,
                format!(
                    "Such calls were left out. If they are not allowed, say so with `{subject}'pre`."
                ),
            ),
        };
        let mut finding =
            complaint(db, code, function, format!("the specification is at fault: {message}"));
        finding.diagnostic.note = Some(note);
        (if is_useless { Vec::new() } else { self.cases }, Some(finding))
    }
}
