//! The end of a binding group: which of its constraints become a context, which are left to the
//! enclosing group, and which are errors.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{GroupId, Inferrer, Parameters, defaulting::Policy};
use crate::{
    Code, Extension, has_extension,
    types::{
        classes::{dependencies, side},
        display::quoted,
        problem::{Problem, Site},
        solve::{Claim, Givens, Wanted},
        table::{Node, Ty},
    },
};

/// How many constraints the enclosing groups had when a group began.
pub(super) struct Mark(usize);

impl Inferrer<'_> {
    pub(super) fn enter_level(&mut self) -> Mark {
        self.table().level += 1;
        Mark(self.wanted.len())
    }

    pub(super) fn leave_level(&mut self) {
        self.table().level -= 1;
    }

    pub(super) fn new_group(&mut self) -> GroupId {
        self.groups.push(Parameters::default());
        self.groups.len() - 1
    }

    /// Ends the level of a group of functions, and returns the context that they share. A type
    /// that is too large is replaced.
    pub(super) fn generalise(
        &mut self,
        mark: Mark,
        group: GroupId,
        functions: &mut [(Site, Ty)],
        may_be_overloaded: bool,
    ) -> Rc<[Claim]> {
        let types: Vec<_> = functions.iter().map(|&(_, ty)| ty).collect();
        self.default_number_patterns(&types);
        let members: Vec<_> =
            types.iter().filter(|_| may_be_overloaded).map(|&ty| vec![ty]).collect();
        let mut open = self.open_constraints(mark, &members, Policy::Numbers);

        // A local function may know more of its types than curry-frontend does at this point.
        let is_local = self.table().level > 1;
        let unfit: Vec<_> =
            open.extract_if(.., |it| !self.solver.is_about_variables(&it.claim)).collect();
        for wanted in unfit {
            if (is_local && !self.solver.has_no_instance(&wanted.claim))
                || has_extension(self.db, self.solver.file, Extension::FlexibleContexts)
            {
                open.push(wanted);
            } else {
                self.report_missing(&wanted);
            }
        }
        let context = self.solver.minimal_claims(&open);
        self.groups[group] = self.new_parameters(context.len());
        let givens =
            self.solver.assume(context.iter().cloned().zip(self.groups[group].proofs.clone()));
        self.solver.simplify(open, &givens);

        let constrained = context.iter().flat_map(|claim| claim.arguments.iter().copied());
        let quantified: Vec<_> = constrained.chain(types).collect();
        for variable in self.table().inner_variables(&quantified) {
            self.table().generalise(variable);
        }
        self.leave_level();

        let mut exporter = self.exporter();
        for (site, ty) in functions {
            if exporter.ty(self.table(), *ty).size(self.db) > self.type_nodes {
                self.problems.push(Problem::too_large(self.db, *site));
                *ty = self.error();
            }
        }
        context.into()
    }

    /// The constraints of the current group that its context has to give. Those are about the
    /// variables that the types of every one of `members` determine.
    pub(super) fn open_constraints(
        &mut self,
        mark: Mark,
        members: &[Vec<Ty>],
        policy: Policy,
    ) -> Vec<Wanted> {
        let stuck = self.simplify_group(mark, &Givens::default());
        let mut counts = FxHashMap::<Ty, usize>::default();
        for types in members.iter().filter(|_| !stuck.is_empty()) {
            let mentioned = self.table().inner_variables(types).into_iter().collect();
            for variable in self.determined_by(mentioned, &stuck) {
                *counts.entry(variable).or_default() += 1;
            }
        }
        let everywhere = counts.into_iter().filter(|&(_, count)| count == members.len());
        let kept = everywhere.map(|(variable, _)| variable).collect();
        self.settle_ambiguity(stuck, &kept, &Givens::default(), policy)
    }

    /// Simplifies the constraints since `mark`. A variable that outer ones determine is outer too.
    pub(super) fn simplify_group(&mut self, Mark(mark): Mark, givens: &Givens) -> Vec<Wanted> {
        let wanted = self.wanted.split_off(mark);
        let stuck = self.solver.simplify(wanted, givens);
        let outer = self.table().level - 1;
        for variable in self.determined_by(FxHashSet::default(), &stuck) {
            self.table().lower(variable, outer);
        }
        stuck
    }

    /// `known`, and the inner variables that follow from those and the outer ones by functional
    /// dependencies.
    fn determined_by(&mut self, mut known: FxHashSet<Ty>, constraints: &[Wanted]) -> FxHashSet<Ty> {
        loop {
            let before = known.len();
            for Wanted { claim, .. } in constraints {
                for dependency in dependencies(self.db, claim.class) {
                    let mut variables =
                        |indices| self.table().inner_variables(&side(indices, &claim.arguments));
                    if variables(&dependency.determining).iter().all(|it| known.contains(it)) {
                        known.extend(variables(&dependency.determined));
                    }
                }
            }
            if known.len() == before {
                return known;
            }
        }
    }

    /// Defaults or reports the unknowns of this level but those that are `kept`, and hands on the
    /// constraints that are not about this level. Returns the rest.
    pub(super) fn settle_ambiguity(
        &mut self,
        stuck: Vec<Wanted>,
        kept: &FxHashSet<Ty>,
        givens: &Givens,
        policy: Policy,
    ) -> Vec<Wanted> {
        let mut open = Vec::new();
        let (mut reported, is_tainted) = (FxHashSet::default(), self.is_tainted());
        for wanted in self.apply_defaults(stuck, kept, givens, policy) {
            let inner = self.table().inner_variables(&wanted.claim.arguments);
            let mut unknowns =
                inner.iter().filter(|&&it| matches!(self.table().node(it), Node::Unknown { .. }));
            match unknowns.find(|it| !kept.contains(it)) {
                None if inner.is_empty() => self.wanted.push(wanted),
                None => open.push(wanted),
                Some(_) if self.solver.has_no_instance(&wanted.claim) => {
                    self.report_missing(&wanted)
                }
                Some(&variable) if !is_tainted && reported.insert(variable) => {
                    self.report_ambiguous(&wanted, variable, Code::AmbiguousType);
                }
                Some(_) => {}
            }
        }
        open
    }

    /// Reports the constraints that no level could prove.
    pub(super) fn report_leftovers(&mut self) {
        let mut leftovers = std::mem::take(&mut self.wanted);
        leftovers.append(&mut self.solver.refuted);
        for wanted in leftovers {
            self.report_missing(&wanted);
        }
    }

    pub(super) fn report_missing(&mut self, wanted: &Wanted) {
        let mut exporter = self.exporter();
        self.problems.push(self.solver.missing_instance(wanted, &mut exporter));
    }

    pub(super) fn report_ambiguous(&mut self, wanted: &Wanted, variable: Ty, code: Code) {
        let (db, site) = (self.db, wanted.cause.site);
        let mut exporter = self.exporter();
        let constraint = quoted(exporter.predicate(self.table(), &wanted.claim).display(db));
        let variable = quoted(exporter.ty(self.table(), variable).display(db));
        let message = format!("nothing says which type {variable} is in {constraint}");
        let problem = Problem::new(code, site, message)
            .with_label(site, wanted.cause.need.describe(db, &constraint))
            .with_note("Say which type you mean with a signature, or with an annotation `:: T`.");
        self.problems.push(problem);
    }
}
