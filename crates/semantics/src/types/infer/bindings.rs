//! Rules, right-hand sides and local declarations.

use super::{
    Assumption, Inferrer,
    mismatch::Role,
    promise::{Promise, PromiseKind},
};
use crate::{
    Name, Owner,
    hir::{Binding, BindingGroup, ExprId, LocalId, Pat, PatId, Rhs, RhsValue, RuleId},
    types::{
        problem::{Context, Part, Problem},
        solve::Need,
        table::Ty,
    },
};

/// What a rule is by itself.
pub(super) struct RuleType {
    id: RuleId,
    parameters: Vec<Ty>,
    result: Ty,
}

impl Rhs {
    /// The expression to blame for the type of the whole.
    pub(super) fn first_value(&self) -> ExprId {
        match &self.value {
            RhsValue::Plain(value) => *value,
            RhsValue::Guarded(guards) => guards[0].value,
        }
    }
}

impl<'db> Inferrer<'db> {
    pub(super) fn infer_rhs(&mut self, rhs: &'db Rhs) -> Ty {
        self.infer_bindings(&rhs.bindings);
        match &rhs.value {
            &RhsValue::Plain(value) => self.infer_expr(value),
            RhsValue::Guarded(guards) => {
                let ty = self.table().unknown();
                for guard in guards {
                    self.check_condition(guard.condition, Role::Guard);
                    self.check_expr(guard.value, ty, Role::Branch);
                }
                ty
            }
        }
    }

    /// A function of as many unknown parameters as the rules have patterns.
    pub(super) fn function_shape(&mut self, rules: &[RuleId]) -> Ty {
        let patterns = &self.body.rules[rules[0]].patterns;
        let table = self.at(rules[0]);
        let parameters: Vec<_> = patterns.iter().map(|_| table.unknown()).collect();
        let result = table.unknown();
        table.function(&parameters, result)
    }

    /// Infers the rules of a function without a signature, whose uses so far have given it `ty`.
    pub(super) fn infer_function(&mut self, name: &Name, rules: &[RuleId], ty: Ty) {
        let rules = self.infer_rules(rules);
        self.fit_rules(name, &rules, ty, None);
    }

    pub(super) fn infer_rules(&mut self, rules: &[RuleId]) -> Vec<RuleType> {
        let infer = |&id: &RuleId| {
            let rule = &self.body.rules[id];
            let parameters = rule.patterns.iter().map(|&it| self.infer_pat(it)).collect();
            RuleType { id, parameters, result: self.infer_rhs(&rule.rhs) }
        };
        rules.iter().map(infer).collect()
    }

    /// Makes every rule have the type of its function. Only the first that does not is reported.
    pub(super) fn fit_rules(
        &mut self,
        name: &Name,
        rules: &[RuleType],
        ty: Ty,
        promise: Option<&Promise>,
    ) -> bool {
        let mut fits = true;
        for rule in rules {
            let own = self.at(rule.id).function(&rule.parameters, rule.result);
            if self.table().unify(ty, own).is_ok() || !std::mem::take(&mut fits) {
                continue;
            }
            // Either side may be wrong. This blames the one that curry-frontend names first.
            let blamed = match promise {
                Some(promise) => self.is_overloaded(own).then_some(promise.site),
                None => self.body.rules[rules[0].id].patterns.first().map(|&it| self.site(it)),
            };
            if let Some(mut problem) = self.misfit(name, rule, ty, promise) {
                problem.site = blamed
                    .filter(|_| promise.is_some() || rule.id != rules[0].id)
                    .unwrap_or(problem.site);
                self.problems.push(problem);
            }
        }
        fits
    }

    /// Unifies a rule with `ty` part by part, and explains the first part that does not fit.
    fn misfit(
        &mut self,
        name: &Name,
        rule: &RuleType,
        mut ty: Ty,
        promise: Option<&Promise>,
    ) -> Option<Problem> {
        let written = &self.body.rules[rule.id];
        let mut parts = Vec::new();
        for (index, (&pattern, &found)) in written.patterns.iter().zip(&rule.parameters).enumerate()
        {
            let Some((expected, rest)) = self.at(rule.id).expect_function(ty) else {
                return Some(self.too_many_patterns(name, rule.id, index, promise));
            };
            parts.push((Part::from(pattern), [expected, found], Some(index)));
            ty = rest;
        }
        parts.push((written.rhs.first_value().into(), [ty, rule.result], None));

        let mut problem = None;
        for (culprit, [expected, found], index) in parts {
            if let Err(clash) = self.table().unify(expected, found) {
                let role = Role::Rule { name: name.clone(), index };
                problem
                    .get_or_insert_with(|| self.mismatch(culprit, [expected, found], clash, &role));
            }
        }
        problem
    }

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
            self.infer_function(&self.body.locals[local].name, rules, ty);
        }
        for &(pattern, rhs, expected) in constants {
            let found = self.infer_rhs(rhs);
            self.expect(rhs.first_value(), expected, found, Role::Bound(pattern));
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
