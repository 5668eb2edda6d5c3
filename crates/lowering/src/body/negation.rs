//! `fails e` and `never e`, whose argument becomes a function.
//!
//! The choices that `e` makes itself are inside the negation, and those of the variables that it
//! mentions are outside. A thunk would not keep them apart, since the optimiser moves its bounds.

use haldi_core::{Expr, Origin, Pattern};
use haldi_semantics::{
    Value,
    hir::{self, ExprId},
};

use super::Lowering;
use crate::build::rule;

const NEGATION: &str = "Control.Search.Negation";

impl Lowering<'_> {
    /// The code for `id`, if it is such a call.
    pub(super) fn negation(&mut self, id: ExprId) -> Option<Expr> {
        let (function, argument, operator) = match &self.body[id] {
            hir::Expr::Apply { function, arguments } => (*function, *arguments.first()?, None),
            hir::Expr::Infix { left, operator, right } => (*left, *right, Some(*operator)),
            _ => return None,
        };
        let hir::Expr::Global(Value::Function(function)) = self.body[function] else { return None };
        let delayed = match function.name(self.db).as_str() {
            "fails" => "failsWhenRun",
            "never" => "neverWhenRun",
            _ => return None,
        };
        let is_applied =
            operator.is_none_or(|it| self.prelude_name(it).is_some_and(|it| it == "$"));
        if !is_applied || Some(function.file(self.db)) != self.unit.linker.module_named(NEGATION) {
            return None;
        }
        if delayed == "neverWhenRun" {
            self.require(argument);
        }
        let body = self.in_new_function(|this| this.located(argument));
        let heading = self.unit.heading("<negated>", Origin::Lambda, self.expr_span(argument));
        let negated = self.unit.lifted(heading, vec![rule(vec![Pattern::Wildcard], body)]);
        Some(self.unit.library(NEGATION, delayed, [Expr::Call(negated, Vec::new())]))
    }
}
