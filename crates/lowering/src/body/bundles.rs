//! Keeps the continuations of a very long `do` block narrow.
//!
//! Each continuation takes every variable that later statements need, which would make the code of
//! such a block quadratic. So once enough variables are bound, they travel on as one tuple, from
//! which each later use selects. Selecting shares, as a variable does.

use haldi_core::{Binding, Expr, FunId, Origin, Pattern, VarId};
use haldi_semantics::hir::{self, LocalId, Pat, Statement, StatementId};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::{Lowering, pattern::parts};
use crate::build::{rule, uses, with_bindings};

const BUNDLE_SIZE: usize = 64;

#[derive(Default)]
pub(super) struct Bundles {
    holders: FxHashMap<LocalId, VarId>,
    /// For each bundle, the locals that were asked of it, with the function that selects each.
    selectors: FxHashMap<VarId, IndexMap<LocalId, FunId>>,
}

impl Lowering<'_> {
    pub(super) fn value_of(&mut self, local: LocalId) -> Expr {
        let Some(&bundle) = self.bundles.holders.get(&local) else {
            return Expr::Var(self.var(local));
        };
        let selectors = self.bundles.selectors.entry(bundle).or_default();
        let selector = *selectors.entry(local).or_insert_with(|| self.unit.reserve());
        Expr::Call(selector, vec![Expr::Var(bundle)])
    }

    /// Lowers what follows `statement`. `loose` are the block's earlier variables that are in no
    /// bundle, and `rest` is given those that still are not.
    pub(super) fn after(
        &mut self,
        statement: StatementId,
        mut loose: Vec<LocalId>,
        rest: impl FnOnce(&mut Self, Vec<LocalId>) -> Expr,
    ) -> Expr {
        loose.extend(self.variables_of(statement));
        if loose.len() < BUNDLE_SIZE {
            return rest(self, loose);
        }
        let bundle = self.unit.temporary();
        self.bundles.holders.extend(loose.into_iter().map(|local| (local, bundle)));
        let body = rest(self, Vec::new());
        let Some(selectors) = self.bundles.selectors.remove(&bundle) else { return body };

        // A tuple has at least two components.
        let mut members: Vec<_> = selectors.keys().map(|&local| self.var(local)).collect();
        members.resize(members.len().max(2), members[0]);
        for (index, (local, selector)) in selectors.into_iter().enumerate() {
            let part = self.unit.temporary();
            let mut components = vec![Pattern::Wildcard; members.len()];
            components[index] = Pattern::Var(part);
            let rules = vec![rule(vec![self.unit.tuple_pattern(components)], Expr::Var(part))];
            let heading = self.unit.heading(&self.body[local].name, Origin::Generated, None);
            self.unit.define(selector, heading, rules);
        }
        with_bindings(vec![Binding { var: bundle, value: self.unit.tuple(uses(&members)) }], body)
    }

    fn variables_of(&self, statement: StatementId) -> Vec<LocalId> {
        let mut pending = match &self.body[statement] {
            Statement::Expr(_) => Vec::new(),
            Statement::Bind { pattern, .. } => vec![*pattern],
            Statement::Let(groups) => (groups.iter().flat_map(|group| &group.bindings))
                .filter_map(|binding| match binding {
                    hir::Binding::Pattern { pattern, .. } => Some(*pattern),
                    _ => None,
                })
                .collect(),
        };
        let mut variables = Vec::new();
        while let Some(id) = pending.pop() {
            match &self.body[id] {
                Pat::Variable(local) => variables.push(*local),
                pat => pending.extend(parts(pat)),
            }
        }
        variables
    }
}
