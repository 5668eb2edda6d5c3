//! Local declarations.

use super::{
    Assumption, Inferrer,
    mismatch::Role,
    promise::{Promise, PromiseKind},
};
use crate::{
    Owner,
    hir::{Binding, BindingGroup, LocalId, Pat, PatId, Rhs, RuleId},
    types::{problem::Context, solve::Need, table::Ty},
};

impl<'db> Inferrer<'db> {
    pub(super) fn infer_bindings(&mut self, groups: &'db [BindingGroup]) {
        for group in groups {
            self.infer_binding_group(&group.bindings);
        }
    }

    /// The bindings without signatures come first, so that the others see their general types.
    fn infer_binding_group(&mut self, bindings: &'db [Binding]) {
        let (mut functions, mut constants) = (Vec::new(), Vec::new());
        let (mut declared_functions, mut declared_constants) = (Vec::new(), Vec::new());
        for binding in bindings {
            match binding {
                &Binding::Free(local) => {
                    let ty = self.variable_type(local);
                    self.require_data(ty, local, Need::FreeVariable(self.body[local].name.clone()));
                }
                Binding::Function { local, rules } => match self.local_promise(*local) {
                    Some(promise) => declared_functions.push((*local, &rules[..], promise)),
                    None => functions.push((*local, &rules[..])),
                },
                // Its variables belong to the enclosing level, and so are never generalised.
                Binding::Pattern { pattern, rhs } => {
                    let constant = (*pattern, rhs, self.infer_pat(*pattern));
                    match self.body[*pattern] {
                        Pat::Variable(local) if self.body[local].signature.is_some() => {
                            declared_constants.push(constant);
                        }
                        _ => constants.push(constant),
                    }
                }
            }
        }
        self.infer_together(&functions, &constants);
        self.infer_together(&[], &declared_constants);
        for (local, rules, promise) in declared_functions {
            let parameters = self.new_parameters(promise.scheme.context.len());
            self.check_function(&promise, rules, &parameters);
            self.findings.local_parameters.insert(local, parameters.ids);
        }
    }

    /// Reads the signature of a local function, if it has one, and assumes it.
    fn local_promise(&mut self, local: LocalId) -> Option<Promise> {
        let written = self.body.locals[local].signature.as_ref()?;
        let scheme = self.read_scheme(written);
        self.findings.locals.insert(local, Assumption::Declared(scheme.clone()));
        let kind = PromiseKind::Signature(Context::of(Owner::Body(self.id), written));
        Some(Promise {
            name: Some(self.body[local].name.clone()),
            scheme,
            site: self.site(written),
            kind,
        })
    }

    fn infer_together(
        &mut self,
        functions: &[(LocalId, &[RuleId])],
        constants: &[(PatId, &'db Rhs, Ty)],
    ) {
        if functions.is_empty() && constants.is_empty() {
            return;
        }
        let (mark, group) = (self.enter_level(), self.new_group());
        let mut types = Vec::new();
        for &(local, rules) in functions {
            let ty = self.function_shape(rules);
            self.findings.locals.insert(local, Assumption::Recursive(ty, group));
            types.push((self.site(local), ty));
        }
        for (&(local, rules), &(_, ty)) in functions.iter().zip(&types) {
            self.check_rules(&self.body.locals[local].name, rules, ty, None);
        }
        for &(pattern, rhs, expected) in constants {
            self.check_rhs(rhs, expected, &Role::Bound(pattern));
        }

        // A constant has no dictionary parameters, and so neither has a function that it needs.
        let may_be_overloaded = constants.is_empty();
        let context = self.generalise(mark, group, &mut types, may_be_overloaded);
        for (&(local, _), (_, ty)) in functions.iter().zip(types) {
            self.findings.locals.insert(local, Assumption::Inferred(ty, context.clone()));
            self.findings.local_parameters.insert(local, self.groups[group].ids.clone());
        }
    }
}
