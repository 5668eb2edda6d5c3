//! Chooses a type where the program leaves it open.

use rustc_hash::FxHashSet;
use smallvec::smallvec;

use super::Inferrer;
use crate::{
    ClassId, Code, FxIndexMap,
    types::{
        Type,
        classes::implies,
        declarations::declared_defaults,
        solve::{Claim, Givens, Wanted},
        table::{Node, Ty},
    },
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Policy {
    /// The language's rule: a variable with a numeric class, and only classes of the Prelude.
    Numbers,
    /// For a goal, which has to run: also monads to `IO`, and data to `Bool`.
    Goal,
}

/// What the constraints say of one unknown.
#[derive(Default)]
struct Demands {
    /// The classes that it alone is the argument of.
    classes: Vec<ClassId>,
    /// Whether it occurs in any other way.
    is_entangled: bool,
}

impl Inferrer<'_> {
    /// A number in a pattern is not overloaded: in the type of a function, it is an `Int`.
    pub(super) fn default_number_patterns(&mut self, types: &[Ty]) {
        for variable in self.table().inner_variables(types) {
            if self.is_number_pattern(variable) {
                self.choose(variable, self.solver.prelude.int);
            }
        }
    }

    pub(super) fn is_number_pattern(&mut self, ty: Ty) -> bool {
        matches!(self.table().node(ty), Node::Unknown { is_number: true, .. })
    }

    /// Defaults the unknowns of this level but those that are `kept`, and simplifies again.
    pub(super) fn apply_defaults(
        &mut self,
        mut stuck: Vec<Wanted>,
        kept: &FxHashSet<Ty>,
        givens: &Givens,
        policy: Policy,
    ) -> Vec<Wanted> {
        loop {
            let mut changed = false;
            for (variable, demands) in self.demands(&stuck) {
                if !kept.contains(&variable) {
                    let mut candidates = self.candidates(variable, &demands, policy).into_iter();
                    let found = candidates.find(|&ty| self.has_instances(ty, &demands.classes));
                    changed |= found.is_some_and(|ty| self.choose(variable, ty));
                }
            }
            if !changed {
                return stuck;
            }
            stuck = self.solver.simplify(stuck, givens);
        }
    }

    /// Whether a variable of `ty` has a constraint, and no default.
    pub(super) fn is_overloaded(&mut self, ty: Ty) -> bool {
        let demands = self.demands(&self.wanted.clone());
        self.table().inner_variables(&[ty]).into_iter().any(|variable| {
            let demands = demands.get(&variable);
            demands.is_some_and(|it| self.candidates(variable, it, Policy::Numbers).is_empty())
        })
    }

    /// Ends the level of a goal, leaving it with no constraint. Values of the types `given` exist
    /// already, so their variables are guessed only where they are numbers.
    pub(super) fn default_goal(&mut self, open: Vec<Wanted>, given: &[Ty]) {
        let demands = self.demands(&open);
        let mut kept = FxHashSet::from_iter(self.table().inner_variables(given));
        kept.retain(|&variable| {
            let demands = demands.get(&variable);
            demands.is_none_or(|it| self.candidates(variable, it, Policy::Numbers).is_empty())
        });
        let stuck = self.apply_defaults(open, &kept, &Givens::default(), Policy::Goal);
        for wanted in stuck {
            let variable = self.table().inner_variables(&wanted.claim.arguments).first().copied();
            match variable.filter(|_| !self.solver.has_no_instance(&wanted.claim)) {
                None => self.wanted.push(wanted),
                Some(_) if self.is_tainted() => {}
                Some(variable) => self.report_ambiguous(&wanted, variable, Code::OverloadedGoal),
            }
        }
        self.leave_level();
        self.report_leftovers();
    }

    fn demands(&mut self, stuck: &[Wanted]) -> FxIndexMap<Ty, Demands> {
        let mut demands = FxIndexMap::<Ty, Demands>::default();
        for Wanted { claim, .. } in stuck {
            for variable in self.table().inner_variables(&claim.arguments) {
                if matches!(self.table().node(variable), Node::Unknown { .. }) {
                    let demands = demands.entry(variable).or_default();
                    match claim.arguments[..] {
                        [only] if self.table().find(only) == variable => {
                            demands.classes.push(claim.class)
                        }
                        _ => demands.is_entangled = true,
                    }
                }
            }
        }
        demands
    }

    fn candidates(&mut self, variable: Ty, demands: &Demands, policy: Policy) -> Vec<Type> {
        let (db, prelude) = (self.db, self.solver.prelude);
        let names = || demands.classes.iter().map(|&class| prelude.name_of(db, class));
        if policy == Policy::Numbers && (demands.is_entangled || names().any(|name| name.is_none()))
        {
            return Vec::new();
        }
        let is_numeric = |&class: &ClassId| prelude.num.is_some_and(|num| implies(db, class, num));
        let numbers = vec![prelude.int, prelude.float];
        if self.is_number_pattern(variable) {
            numbers
        } else if demands.classes.iter().any(is_numeric) {
            declared_defaults(db, self.solver.file)
                .map_or(numbers, |declared| declared.value.clone())
        } else if policy == Policy::Numbers || demands.classes.is_empty() {
            Vec::new()
        } else if names().any(|name| name == Some("Data"))
            || names().all(|name| matches!(name, Some("Eq" | "Ord" | "Show")))
        {
            vec![prelude.bool]
        } else if names()
            .any(|it| matches!(it, Some("Functor" | "Applicative" | "Monad" | "MonadFail")))
        {
            vec![prelude.io]
        } else {
            Vec::new()
        }
    }

    fn has_instances(&mut self, ty: Type, classes: &[ClassId]) -> bool {
        let ty = self.solver.table.fresh(self.db, ty);
        classes
            .iter()
            .all(|&class| self.solver.prove(Claim { class, arguments: smallvec![ty] }).is_some())
    }

    /// Returns whether the variable is now that type.
    fn choose(&mut self, variable: Ty, ty: Type) -> bool {
        let db = self.db;
        let table = self.table();
        if let Some(origin) = table.origin(variable) {
            table.set_origin(origin);
        }
        let chosen = table.fresh(db, ty);
        table.unify(chosen, variable).is_ok() && table.level_of(variable).is_none()
    }
}
