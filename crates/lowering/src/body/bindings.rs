//! The declarations of `let` and `where`.

use haldi_core::{Binding, Expr, Origin, Pattern};
use haldi_semantics::hir::{self, BindingGroup, LocalId, PatId, RuleId};

use super::{Lowering, pattern::Residue};
use crate::{
    build::{with_bindings, with_free},
    lift::Heading,
};

impl Lowering<'_> {
    /// Lowers declarations, and the expression that is their scope.
    pub(super) fn bindings(
        &mut self,
        groups: &[BindingGroup],
        scope: impl FnOnce(&mut Self) -> Expr,
    ) -> Expr {
        let declarations = || groups.iter().flat_map(|group| &group.bindings);
        for declaration in declarations() {
            if let hir::Binding::Function { local, .. } = declaration {
                self.functions.insert(*local, self.unit.reserve());
            }
        }

        let (mut free, mut shared) = (Vec::new(), Vec::new());
        for declaration in declarations() {
            match declaration {
                hir::Binding::Function { local, rules } => self.local_function(*local, rules),
                hir::Binding::Pattern { pattern, rhs } => self.constant(*pattern, rhs, &mut shared),
                hir::Binding::Free(local) if self.reported.contains(local) => {}
                hir::Binding::Free(local) => free.push(self.var(*local)),
            }
        }
        with_free(free, with_bindings(shared, scope(self)))
    }

    fn local_function(&mut self, local: LocalId, ids: &[RuleId]) {
        let parameters = self.inference.local_parameters(local);
        let rules = self.with_dictionaries(parameters, |this| this.rules(ids));
        let span = rules.first().and_then(|rule| rule.span);
        let heading = self.unit.heading(&self.body[local].name, Origin::Local, span);
        let heading = Heading { dictionaries: parameters.len(), ..heading };
        self.unit.linker.tables.local_functions.insert(self.functions[&local], (self.owner, local));
        self.unit.define(self.functions[&local], heading, rules);
    }

    fn constant(&mut self, pattern: PatId, rhs: &hir::Rhs, shared: &mut Vec<Binding>) {
        let value = self.nested(|this| this.plain_rhs(rhs));
        let mut residue = Residue::default();
        let lowered = self.pattern(pattern, &mut residue);
        if let Pattern::Var(var) = self.deferred(pattern, lowered, &mut residue) {
            shared.push(Binding { var, value });
        }
        shared.extend(residue.bindings);
    }
}
