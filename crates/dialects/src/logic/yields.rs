//! Which names a rule can give whose conclusion is named by a variable.
//!
//! `% < (valid $1 % $2).` applies to every goal, its own condition included, so that no search in
//! its file would end. But it gives only what is listed after `valid`. The names are found as a
//! least fixed point: each round resolves such a rule's conditions until its name is known, and
//! takes the other rules of this kind to give only what earlier rounds have found.

use itertools::Itertools;

use super::{
    term::{Term, Variables},
    theory::Theory,
};

/// A rule whose names still grow after this many rounds may give any.
const ROUNDS: usize = 8;
/// So may one that takes more unifiers than this, or that meets a larger term.
const FUEL: usize = 20_000;
const LARGEST: u64 = 100_000;
const DEPTH: usize = 16;
/// For all rules and rounds together.
const TOTAL_FUEL: usize = 200_000;

struct Attempt {
    conclusion: Term,
    goals: Vec<Term>,
    fresh: u64,
    depth: usize,
}

impl Theory {
    pub(super) fn find_yields(&mut self) {
        let is_open = |&rule: &usize| self.rules[rule].conclusion.name().as_variable().is_some();
        let open = self.nameless.iter().copied().filter(is_open).collect_vec();
        self.yields = open.iter().map(|&rule| (rule, Vec::new())).collect();
        let mut total = TOTAL_FUEL;
        for round in 0.. {
            let mut is_stable = true;
            for rule in &open {
                let Some(known) = self.yields.get(rule) else { continue };
                let mut fuel = total.min(FUEL);
                total -= fuel;
                let found = self.names_of(*rule, &mut fuel);
                total += fuel;
                let all = found.map(|found| {
                    let all = known.iter().cloned().chain(found);
                    all.unique_by(|it| it.shape(&mut Variables::default())).collect_vec()
                });
                match all {
                    Some(all) if all.len() == known.len() => continue,
                    Some(all) if round < ROUNDS => self.yields.insert(*rule, all),
                    _ => self.yields.remove(rule),
                };
                is_stable = false;
            }
            if is_stable {
                break;
            }
        }
    }

    /// Leaving out a condition or an open equation can only add names.
    fn names_of(&self, rule: usize, fuel: &mut usize) -> Option<Vec<Term>> {
        let rule = &self.rules[rule];
        let goals = rule.conditions.iter().map(|it| it.term.clone()).collect();
        let (conclusion, fresh) = (rule.conclusion.clone(), rule.variables.len() as u64);
        let (mut names, mut attempts) =
            (Vec::new(), vec![Attempt { conclusion, goals, fresh, depth: 0 }]);
        while let Some(Attempt { conclusion, mut goals, fresh, depth }) = attempts.pop() {
            if goals.iter().chain([&conclusion]).any(|it| it.open_size() > LARGEST) {
                return None;
            }
            let unknown = conclusion.name().variables();
            let telling = goals.iter().positions(|it| !it.variables().is_disjoint(&unknown));
            let best = telling.min_by_key(|&it| !goals[it].name().is_ground());
            let Some(best) = best.filter(|_| depth < DEPTH) else {
                let name = conclusion.name();
                names.push(name.as_variable().is_none().then(|| name.clone())?);
                continue;
            };
            let goal = goals.remove(best);
            for application in self.applications(&goal, fresh) {
                *fuel = fuel.checked_sub(1)?;
                let bindings = &application.unifier.bindings;
                let others = goals.iter().map(|it| bindings.apply(it));
                attempts.push(Attempt {
                    conclusion: bindings.apply(&conclusion),
                    goals: self.conditions(&application).chain(others).collect(),
                    fresh: self.end_of(&application),
                    depth: depth + 1,
                });
            }
        }
        Some(names)
    }
}
