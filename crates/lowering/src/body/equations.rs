//! Solves equations that have to hold, in place of testing them.
//!
//! In `last xs | _ ++ [x] == xs = x`, the result `False` would only lead to a failure. Such an
//! equation is solved by unification, which binds free variables where `==` would enumerate their
//! values or wait (Antoy and Hanus, "Transforming Boolean Equalities into Constraints"). Programs
//! written for PAKCS rely on it. Unlike there, an `==` that somebody defined is still called.

use haldi_core::{Binding, Expr};
use haldi_semantics::{
    Name, Value,
    hir::{self, ExprId, Rhs, RhsValue},
};

use super::Lowering;
use crate::{
    build::{test, uses, with_bindings},
    linker::PRELUDE,
};

impl Lowering<'_> {
    /// Notes that the condition `id` is of use only if it is `True`.
    pub(super) fn require(&mut self, id: ExprId) {
        let mut pending = vec![(id, true)];
        while let Some((id, wanted)) = pending.pop() {
            let (parts, wanted) = match self.prelude_call(id) {
                Some((name, _, arguments)) => match (name.as_str(), wanted, arguments.len()) {
                    ("==" | "===", true, 2) | ("/=" | "/==", false, 2) => {
                        self.equations.insert(id, wanted);
                        continue;
                    }
                    ("&&", true, 2) | ("||", false, 2) => (arguments, wanted),
                    ("not", _, 1) => (arguments, !wanted),
                    _ => continue,
                },
                None => (self.results(id), wanted),
            };
            pending.extend(parts.into_iter().map(|part| (part, wanted)));
        }
    }

    /// Requires the conditions that `id` itself insists on.
    pub(super) fn require_operands(&mut self, id: ExprId) {
        match (&self.body[id], self.prelude_call(id)) {
            (_, Some((name, _, arguments))) if matches!(name.as_str(), "&" | "solve") => {
                arguments.into_iter().for_each(|argument| self.require(argument));
            }
            (&hir::Expr::If { condition, otherwise, .. }, _)
                if self.prelude_name(otherwise).is_some_and(|name| name == "failed") =>
            {
                self.require(condition);
            }
            _ => {}
        }
    }

    /// The branches that give `id` its value.
    fn results(&self, id: ExprId) -> Vec<ExprId> {
        let of_rhs = |rhs: &Rhs| match &rhs.value {
            RhsValue::Plain(value) => vec![*value],
            RhsValue::Guarded(guards) => guards.iter().map(|guard| guard.value).collect(),
        };
        match &self.body[id] {
            hir::Expr::Typed { expr: inner, .. } | hir::Expr::Let { body: inner, .. } => {
                vec![*inner]
            }
            hir::Expr::If { then, otherwise, .. } => vec![*then, *otherwise],
            hir::Expr::Case { alternatives, .. } => {
                alternatives.iter().flat_map(|&it| of_rhs(&self.body[it].rhs)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The name of the Prelude's function or method that `id` is.
    pub(super) fn prelude_name(&self, id: ExprId) -> Option<Name> {
        let hir::Expr::Global(value @ (Value::Function(_) | Value::Method(_))) = self.body[id]
        else {
            return None;
        };
        (value.file(self.db) == self.unit.linker.module_named(PRELUDE)).then(|| value.name(self.db))
    }

    /// The name and the expression of the Prelude's function that `id` applies, and its arguments.
    pub(super) fn prelude_call(&self, id: ExprId) -> Option<(Name, ExprId, Vec<ExprId>)> {
        let (function, arguments) = match &self.body[id] {
            hir::Expr::Apply { function, arguments } => (*function, arguments.clone()),
            hir::Expr::Infix { left, operator, right } => (*operator, vec![*left, *right]),
            _ => return None,
        };
        match (self.prelude_name(function)?, arguments.as_slice()) {
            (name, &[function, argument]) if name == "$" => {
                Some((self.prelude_name(function)?, function, vec![argument]))
            }
            (name, _) => Some((name, function, arguments)),
        }
    }

    /// The code for `id`, if it is an equation to be solved.
    pub(super) fn equation(&mut self, id: ExprId) -> Option<Expr> {
        let is_positive = *self.equations.get(&id)?;
        let (name, operator, operands) = self.prelude_call(id)?;
        let unknown = match name.as_str() {
            "===" | "/==" => Vec::new(),
            _ => self.unit.linker.structural_if(self.inference.expr_evidence(operator))?,
        };
        let operands = self.exprs(&operands);
        let solve = |this: &mut Self, operands: Vec<Expr>| {
            let solved = this.unit.primitive("constrEq", operands);
            if is_positive { solved } else { this.unit.prelude("not", [solved]) }
        };
        if unknown.is_empty() {
            return Some(solve(self, operands));
        }

        let dictionaries = self.evidence(&unknown);
        let is_structural = self.unit.all_structural(dictionaries);
        let vars = self.unit.temporaries(operands.len());
        let (solved, tested) = (solve(self, uses(&vars)), self.applied(operator, uses(&vars)));
        let bindings = vars.into_iter().zip(operands).map(|(var, value)| Binding { var, value });
        Some(with_bindings(bindings.collect(), test(is_structural, solved, tested)))
    }
}
