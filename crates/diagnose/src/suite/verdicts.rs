//! Running the given program on the cases. Where there is doubt, it is not blamed.

use super::{
    Case, Expected, Standing,
    expectations::{LAST_CHANCE, Survey},
};
use crate::{
    specification::Promise,
    version::{End, Observation, Version},
};

const LEAST_FUEL: u64 = 30_000;
const MOST_FUEL: u64 = 1_000_000;

/// A run that ends nowhere within this many times the longest so far is taken to loop, and not
/// just to be slow.
const SUDDEN: u64 = 100;

impl Survey<'_> {
    pub(super) fn run_the_program(&mut self, version: &mut Version<'_>) {
        let mut cases = std::mem::take(&mut self.cases);
        cases.sort_by_key(|case| case.measure.weight());
        let (budget, mut end) = (version.budget, version.budget.spent() + self.allowance);
        let (mut longest_run, mut is_known_to_loop) = (0, false);
        for mut case in cases {
            if budget.is_exhausted() {
                break;
            }
            // Past the allowance, a case is still of use for checking corrections.
            if budget.spent() > end {
                self.cases.extend(
                    (is_known_to_loop && matches!(case.expected, Expected::Values(_)))
                        .then_some(case),
                );
                continue;
            }
            let Ok(call) = version.prepare(&self.check.entry, &case.arguments) else { continue };
            let fuel =
                (SUDDEN * longest_run).clamp(LEAST_FUEL, MOST_FUEL) + 10 * case.specification_steps;
            let mut seen = version.observe(call, fuel);
            let is_sudden = fuel >= SUDDEN * longest_run && case.measure.is_modest();
            if seen.end == End::Endless && is_sudden && !is_known_to_loop {
                seen = version.observe(call, LAST_CHANCE);
                is_known_to_loop = seen.end == End::Endless;
                end += seen.steps;
            }
            if seen.end != End::Endless {
                case.program_steps = seen.steps;
                longest_run = longest_run.max(seen.steps);
            }
            let is_wrong = !seen.values.iter().all(|value| case.expected.allows(value));
            let is_undecided = seen.end == End::Endless && (!is_sudden || budget.is_exhausted());
            let standing = match (is_wrong, is_undecided) {
                (true, _) => Some(Standing::Fails),
                (false, true) => None,
                (false, false) => self.standing_without_wrong_values(version, &case, seen),
            };
            self.cases.extend(standing.map(|standing| Case { standing, ..case }));
        }
        self.doubt_the_gaps();
    }

    /// `None` if the case says nothing.
    fn standing_without_wrong_values(
        &mut self,
        version: &mut Version<'_>,
        case: &Case,
        seen: Observation,
    ) -> Option<Standing> {
        if seen.end == End::Exhausted && seen.values.len() >= case.expected.least_count() {
            return Some(Standing::Passes);
        }
        let is_blamed = match &self.check.promise {
            // An error is one way to have no value.
            Promise::SameAs { .. } => case.expected.least_count() > 0,
            Promise::Property { .. } => seen.end != End::Exhausted,
            Promise::StaysDefined => false,
            Promise::Postcondition { call } => {
                let call = version.prepare(call, &case.arguments).ok()?;
                let alone = version.observe(call, seen.steps + LEAST_FUEL);
                let is_sound = alone.end == End::Exhausted && !alone.values.is_empty();
                if is_sound {
                    self.note_lapse(case.arguments.clone(), seen.end);
                }
                // Without a precondition, nothing says that the function is total.
                !is_sound && (self.check.precondition.is_some() || alone.end == End::Endless)
            }
        };
        is_blamed.then_some(Standing::Fails)
    }

    /// Having no value is part of what a relation says. But where the specification is a function,
    /// and the program has a value in every one of its gaps, it may just lack a case.
    fn doubt_the_gaps(&mut self) {
        let is_gap = |case: &Case| case.expected.least_count() == 0;
        let is_function = self.cases.iter().all(|case| case.expected.least_count() <= 1);
        if is_function
            && self.cases.iter().filter(|it| is_gap(it)).all(|it| it.standing == Standing::Fails)
        {
            self.cases
                .iter_mut()
                .filter(|it| is_gap(it))
                .for_each(|it| it.standing = Standing::Doubtful);
        }
    }
}
