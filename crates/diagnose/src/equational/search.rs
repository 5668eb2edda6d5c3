//! The search for a correction: small edits first, then new rules for the cases that are wrong.
//!
//! A few cases guide the search. A candidate that passes them is run on all others, and the first
//! one that it fails joins the few.

mod cases_anew;
mod enumeration;
mod mutations;

use haldi_dialects::system::{Rule, SymbolId, System};
use indexmap::IndexSet;

use self::mutations::Mutations;
use super::{
    cases::{Cases, FUEL, Runner, Verdict},
    problem::Problem,
    revision,
    terms::reach,
};
use crate::{Budget, Correction};

/// The sizes of new terms that are tried before rules are written anew, and after.
const SMALL: usize = 3;
const LARGE: usize = 5;
const MOST_CANDIDATES: usize = 20_000;

struct Judge<'a> {
    problem: &'a Problem,
    cases: &'a Cases,
    budget: &'a Budget<'a>,
    /// The indices of the cases that guide the search.
    guides: IndexSet<usize>,
    /// Those and the others that have shaped a candidate.
    seen: IndexSet<usize>,
}

/// Other rules for the system, and what to call the change.
struct Candidate {
    title: String,
    rules: Vec<Rule>,
}

pub(super) fn correct(problem: &Problem, cases: &Cases, budget: &Budget<'_>) -> Option<Correction> {
    let mut judge =
        Judge { problem, cases, budget, guides: IndexSet::new(), seen: IndexSet::new() };
    judge.guides.insert(judge.check(&mut judge.runner(&problem.system.rules)).err()?);
    let mutations = Mutations::new(problem, &cases.all[judge.guides[0]], budget);
    let mutate = |judge: &mut Judge<'_>, sizes: std::ops::RangeInclusive<usize>| {
        let candidates = sizes.flat_map(|size| mutations.of_size(size)).take(MOST_CANDIDATES);
        candidates.take_while(|_| !budget.is_exhausted()).find_map(|it| judge.accept(it))
    };
    mutate(&mut judge, 0..=SMALL)
        .or_else(|| cases_anew::rewrite(&mut judge))
        .or_else(|| mutate(&mut judge, SMALL + 1..=LARGE))
}

impl<'a> Judge<'a> {
    fn runner(&self, rules: &[Rule]) -> Runner<'a> {
        let System { sorts, symbols, .. } = &self.problem.system;
        let system =
            System { sorts: sorts.clone(), symbols: symbols.clone(), rules: rules.to_vec() };
        Runner::new(system, self.budget)
    }

    fn accept(&mut self, Candidate { title, rules }: Candidate) -> Option<Correction> {
        let mut runner = self.runner(&rules);
        let mut guides = self.guides.iter().map(|&it| &self.cases.all[it]);
        if !guides.all(|it| it.judge(&runner.run(it, it.function())) == Verdict::Right) {
            return None;
        }
        match self.check(&mut runner) {
            Ok(right) if !self.budget.is_exhausted() => {
                self.seen.extend(&self.guides);
                let affected = self.affected(&rules);
                let is_news = |&&it: &&usize| {
                    !self.seen.contains(&it) && affected.contains(&self.cases.all[it].function())
                };
                let checked_on = right.iter().filter(is_news).count();
                let edits = revision::edits(self.problem, &rules)?;
                Some(Correction { title, edits, shaped_by: self.seen.len(), checked_on })
            }
            Ok(_) => None,
            Err(case) => {
                self.guides.insert(case);
                None
            }
        }
    }

    /// The specified functions that depend on a changed rule. Calls of others check nothing.
    fn affected(&self, rules: &[Rule]) -> Vec<SymbolId> {
        let system = &self.problem.system;
        let is_changed = |&function: &SymbolId| {
            !system
                .rules_of(function)
                .map(|(_, it)| it)
                .eq(rules.iter().filter(|it| it.function() == function))
        };
        let functions = self.problem.subjects.iter().map(|it| it.function);
        functions.filter(|&it| reach(system, [it], |_| false).iter().any(is_changed)).collect()
    }

    /// The cases that are right, or else the first that is not. Only a large one may take too long.
    fn check(&self, runner: &mut Runner<'_>) -> Result<Vec<usize>, usize> {
        let mut right = Vec::new();
        for (index, case) in
            self.cases.all.iter().enumerate().take_while(|_| !self.budget.is_exhausted())
        {
            let mut verdict = case.judge(&runner.run(case, case.function()));
            if verdict == Verdict::OutOfFuel {
                verdict = case.judge(&runner.evaluate(&case.call, case.levels, 10 * FUEL));
            }
            match verdict {
                Verdict::Right => right.push(index),
                Verdict::OutOfFuel if case.steps > FUEL / 10 => {}
                _ => return Err(index),
            }
        }
        Ok(right)
    }
}

fn name(problem: &Problem, function: SymbolId) -> &str {
    &problem.system[function].name
}
