//! Rules, alternatives and their guards.

use haldi_core::{Expr, Failure, Rule};
use haldi_semantics::hir::{self, ExprId, Guard, Rhs, RhsValue, RuleId};

use super::{Lowering, pattern::Residue};
use crate::build::{at, test};

pub(super) const NO_GUARD_HOLDS: Expr = Expr::Fail(Failure::Guard);

/// How to lower the expressions after the `=` signs of a rule.
type Results<'l> = fn(&mut Lowering<'l>, ExprId) -> Expr;

impl<'l> Lowering<'l> {
    pub(super) fn rules(&mut self, ids: &[RuleId]) -> Vec<Rule> {
        ids.iter().map(|&id| self.rule_with(id, NO_GUARD_HOLDS, Self::located)).collect()
    }

    /// `otherwise` is the rule's value where none of its guards holds.
    pub(super) fn rule_with(&mut self, id: RuleId, otherwise: Expr, result: Results<'l>) -> Rule {
        let hir::Rule { patterns, rhs, .. } = &self.body[id];
        let mut residue = Residue::default();
        self.free_functional_variables(patterns, &mut residue);
        let patterns = self.patterns(patterns, &mut residue);
        let conditions = self.conditions(&residue);
        let body = conditions
            .into_iter()
            .rev()
            .fold(self.rhs(rhs, otherwise, result), |body, condition| {
                test(condition, body, NO_GUARD_HOLDS)
            });
        Rule { span: self.span(self.ranges.range(id)), patterns, body: residue.around(body) }
    }

    /// The right-hand side of a local constant, or a goal.
    pub(super) fn plain_rhs(&mut self, rhs: &Rhs) -> Expr {
        self.rhs(rhs, NO_GUARD_HOLDS, Self::located)
    }

    fn rhs(&mut self, rhs: &Rhs, otherwise: Expr, result: Results<'l>) -> Expr {
        self.bindings(&rhs.bindings, |this| match &rhs.value {
            RhsValue::Plain(value) => result(this, *value),
            RhsValue::Guarded(guards) => this.guards(guards, otherwise, result),
        })
    }

    /// Guards are rigid, however few there are.
    fn guards(&mut self, guards: &[Guard], mut otherwise: Expr, result: Results<'l>) -> Expr {
        if let (Some(last), Expr::Fail(_)) = (guards.last(), &otherwise) {
            self.require(last.condition);
        }
        let mut tests = Vec::new();
        for guard in guards {
            if self.prelude_name(guard.condition).is_some_and(|name| name == "otherwise") {
                otherwise = at(self.expr_span(guard.condition), result(self, guard.value));
                break;
            }
            tests.push((self.located(guard.condition), result(self, guard.value)));
        }
        (tests.into_iter().rev())
            .fold(otherwise, |otherwise, (condition, then)| test(condition, then, otherwise))
    }
}
