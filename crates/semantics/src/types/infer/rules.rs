//! The rules of a function, and right-hand sides.

use super::{Flow, Inferrer, mismatch::Role, promise::Promise};
use crate::{
    Name,
    hir::{Rhs, RhsValue, RuleId},
    types::{problem::Part, table::Ty},
};

impl<'db> Inferrer<'db> {
    /// A function of as many unknown parameters as the rules have patterns.
    pub(super) fn function_shape(&mut self, rules: &[RuleId]) -> Ty {
        let patterns = &self.body.rules[rules[0]].patterns;
        let table = self.at(rules[0]);
        let parameters: Vec<_> = patterns.iter().map(|_| table.unknown()).collect();
        let result = table.unknown();
        table.function(&parameters, result)
    }

    /// Makes every rule have the type of its function, and returns whether that went well.
    pub(super) fn check_rules(
        &mut self,
        name: &Name,
        rules: &[RuleId],
        ty: Ty,
        promise: Option<&Promise>,
    ) -> bool {
        if self.flow == Flow::Upwards {
            return self.fit_finished_rules(name, rules, ty, promise);
        }
        let before = self.problems.len();
        let (parameters, result) = self.split_type(name, rules[0], ty, promise);
        for &rule in rules {
            let rule = &self.body.rules[rule];
            for (index, (&pattern, &ty)) in rule.patterns.iter().zip(&parameters).enumerate() {
                self.check_pat(pattern, ty, &Role::Parameter { function: name.clone(), index });
            }
            self.check_rhs(&rule.rhs, result, &Role::Result { function: name.clone() });
        }
        self.problems.len() == before
    }

    /// The types of the patterns and of the result of a rule, for a function of type `ty`.
    fn split_type(
        &mut self,
        name: &Name,
        rule: RuleId,
        mut ty: Ty,
        promise: Option<&Promise>,
    ) -> (Vec<Ty>, Ty) {
        let parameters = (0..self.body[rule].patterns.len()).map(|index| {
            let (parameter, rest) = self.at(rule).expect_function(ty).unwrap_or_else(|| {
                self.report_too_many_patterns(name, rule, index, promise);
                (self.error(), self.error())
            });
            ty = rest;
            parameter
        });
        (parameters.collect(), ty)
    }

    /// Infers each rule by itself, and only then compares it with the type of the function.
    fn fit_finished_rules(
        &mut self,
        name: &Name,
        rules: &[RuleId],
        ty: Ty,
        promise: Option<&Promise>,
    ) -> bool {
        let infer = |&id: &RuleId| {
            let rule = &self.body.rules[id];
            let parameters: Vec<_> = rule.patterns.iter().map(|&it| self.infer_pat(it)).collect();
            let result = self.infer_rhs(&rule.rhs);
            (id, self.at(id).function(&parameters, result))
        };
        let types: Vec<_> = rules.iter().map(infer).collect();
        let Some((rule, own)) =
            types.into_iter().find(|&(_, own)| self.table().unify(ty, own).is_err())
        else {
            return true;
        };
        // Either side may be wrong, and curry-frontend blames the signature of an overloaded rule.
        let signature = promise.filter(|_| self.is_overloaded(own)).map(|promise| promise.site);
        let site = signature.unwrap_or(self.site(Part::Rule(rules[0])));
        let index = rules.iter().position(|&it| it == rule).filter(|_| rules.len() > 1);
        self.report_misfit(site, name, index, [ty, own]);
        false
    }

    pub(super) fn infer_rhs(&mut self, rhs: &'db Rhs) -> Ty {
        let ty = self.table().unknown();
        self.check_branches(rhs, ty, &Role::Branch);
        ty
    }

    pub(super) fn check_rhs(&mut self, rhs: &'db Rhs, expected: Ty, role: &Role) {
        match (self.flow, &rhs.value) {
            (Flow::Upwards, RhsValue::Guarded(guards)) => {
                let found = self.infer_rhs(rhs);
                self.expect(guards[0].value, expected, found, role);
            }
            _ => self.check_branches(rhs, expected, role),
        }
    }

    fn check_branches(&mut self, rhs: &'db Rhs, expected: Ty, role: &Role) {
        self.infer_bindings(&rhs.bindings);
        match &rhs.value {
            &RhsValue::Plain(value) => self.check_branch(value, expected, role),
            RhsValue::Guarded(guards) => {
                for guard in guards {
                    self.check_condition(guard.condition, &Role::Guard);
                    self.check_branch(guard.value, expected, role);
                }
            }
        }
    }
}
