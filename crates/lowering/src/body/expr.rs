//! Expressions.

use haldi_core::{Alternative, Expr, Literal, Matching, Origin, Span};
use haldi_semantics::{
    hir::{self, ExprId, LocalKind, RuleId},
    types::{Evidence, Type},
};
use num_traits::ToPrimitive;

use super::{Lowering, pattern::Residue, rules::NO_GUARD_HOLDS};
use crate::{
    build::{apply, at, broken, rule, test},
    with_stack,
};

/// Code that lies deeper than this in its function becomes a function of its own.
const DEPTH_LIMIT: usize = 100;

impl Lowering<'_> {
    pub(super) fn expr_span(&self, id: ExprId) -> Option<Span> {
        self.span(self.ranges.range(id))
    }

    pub(super) fn expr(&mut self, id: ExprId) -> Expr {
        self.nested(|this| match this.bare_expr(id) {
            active @ (Expr::Call(..) | Expr::Apply(..) | Expr::Case(..) | Expr::If(_)) => {
                at(this.expr_span(id), active)
            }
            passive => passive,
        })
    }

    /// An expression that a debugger can stop at, whatever its form: a guard or a branch.
    pub(super) fn located(&mut self, id: ExprId) -> Expr {
        at(self.expr_span(id), self.expr(id))
    }

    pub(super) fn exprs(&mut self, ids: &[ExprId]) -> Vec<Expr> {
        ids.iter().map(|&id| self.expr(id)).collect()
    }

    /// Lowers a part of an expression, keeping both this recursion and its result shallow.
    pub(super) fn nested(&mut self, lower: impl FnOnce(&mut Self) -> Expr) -> Expr {
        if self.depth < DEPTH_LIMIT {
            self.depth += 1;
            let lowered = with_stack(|| lower(self));
            self.depth -= 1;
            return lowered;
        }
        match with_stack(|| self.in_new_function(lower)) {
            leaf @ (Expr::Var(_) | Expr::Literal(_) | Expr::String(_)) => leaf,
            deep => {
                let heading = self.unit.heading(self.unit.name(), Origin::Lambda, None);
                Expr::Call(self.unit.lifted(heading, vec![rule(Vec::new(), deep)]), Vec::new())
            }
        }
    }

    fn bare_expr(&mut self, id: ExprId) -> Expr {
        if let Some(solved) =
            self.equation(id).or_else(|| self.negation(id)).or_else(|| self.bisimulation(id))
        {
            return solved;
        }
        self.require_operands(id);
        let evidence = self.inference.expr_evidence(id);
        match &self.body[id] {
            hir::Expr::Missing => broken(),
            hir::Expr::Literal(literal) => {
                self.literal(literal, self.inference.expr_type(id), evidence)
            }
            hir::Expr::Local(_) | hir::Expr::Global(_) => self.applied(id, Vec::new()),
            hir::Expr::Anonymous => self.unit.unknown(),
            hir::Expr::Apply { function, arguments } => {
                let arguments = self.exprs(arguments);
                self.applied(*function, arguments)
            }
            hir::Expr::Infix { left, operator, right } => {
                let operands = self.exprs(&[*left, *right]);
                self.applied(*operator, operands)
            }
            hir::Expr::LeftSection { operand, operator } => {
                let operand = self.expr(*operand);
                self.applied(*operator, vec![operand])
            }
            hir::Expr::RightSection { operator, operand } => {
                // Unlike a lambda, a partial application shares the operand between its uses.
                let arguments = self.exprs(&[*operator, *operand]);
                self.unit.prelude("flip", arguments)
            }
            hir::Expr::Negate(operand) => match self.expr(*operand) {
                Expr::Literal(Literal::Int(value)) => Expr::Literal(Literal::Int(-value)),
                Expr::Literal(Literal::Float(value)) => Expr::Literal(Literal::Float(-value)),
                operand => self.overloaded("negate", evidence, vec![operand]),
            },
            hir::Expr::Typed { expr, .. } => self.expr(*expr),
            hir::Expr::Tuple(components) => {
                let components = self.exprs(components);
                self.unit.tuple(components)
            }
            hir::Expr::List(elements) => Expr::List(self.exprs(elements)),
            hir::Expr::Range { from, then, to } => {
                let method = match (then, to) {
                    (None, None) => "enumFrom",
                    (Some(_), None) => "enumFromThen",
                    (None, Some(_)) => "enumFromTo",
                    (Some(_), Some(_)) => "enumFromThenTo",
                };
                let bounds = [Some(*from), *then, *to].into_iter().flatten();
                let bounds = bounds.map(|bound| self.expr(bound)).collect();
                self.overloaded(method, evidence, bounds)
            }
            hir::Expr::Comprehension { element, qualifiers } => {
                self.comprehension(*element, qualifiers)
            }
            hir::Expr::Record { constructor, fields } => {
                self.record(*constructor, fields, Self::expr)
            }
            hir::Expr::Update { record, fields } => self.update(id, *record, fields),
            hir::Expr::Lambda { parameters, body } => self.lambda(id, parameters, *body),
            hir::Expr::Let { bindings, body } => {
                self.bindings(bindings, |this| this.located(*body))
            }
            hir::Expr::Do { statements, result } => {
                self.do_block(statements, *result, evidence, Vec::new())
            }
            hir::Expr::If { condition, then, otherwise } => {
                let [condition, then, otherwise] =
                    [condition, then, otherwise].map(|&part| self.located(part));
                test(condition, then, otherwise)
            }
            hir::Expr::Case { matching: Matching::Rigid, scrutinee, alternatives } => {
                self.rigid_case(*scrutinee, alternatives)
            }
            hir::Expr::Case { matching: Matching::Flexible, scrutinee, alternatives } => {
                self.flexible_case(id, *scrutinee, alternatives)
            }
        }
    }

    pub(super) fn applied(&mut self, function: ExprId, arguments: Vec<Expr>) -> Expr {
        let mut all = self.evidence(self.inference.expr_evidence(function));
        match self.body[function] {
            hir::Expr::Global(value) => {
                all.extend(arguments);
                self.unit.call(value, all)
            }
            hir::Expr::Local(local) if self.body[local].kind == LocalKind::Function => {
                all.extend(arguments);
                self.functions.get(&local).map_or_else(broken, |&id| Expr::Call(id, all))
            }
            hir::Expr::Local(local) => apply(self.value_of(local), arguments),
            _ => apply(self.nested(|this| this.bare_expr(function)), arguments),
        }
    }

    /// A literal of type `ty`. Only one that is neither `Int` nor `Float` uses its evidence.
    pub(super) fn literal(
        &mut self,
        literal: &hir::Literal,
        ty: Type,
        evidence: &[Evidence],
    ) -> Expr {
        let (plain, conversion) = match literal {
            hir::Literal::String(text) => return Expr::String(text.clone()),
            hir::Literal::Char(value) => return Expr::Literal(Literal::Char(*value)),
            hir::Literal::Int(value) if ty.is_float(self.db) => {
                (Literal::Float(value.to_f64().unwrap_or(f64::NAN)), None)
            }
            hir::Literal::Int(value) => {
                (Literal::Int(value.clone()), (!ty.is_int(self.db)).then_some("fromInt"))
            }
            hir::Literal::Float(value) => {
                (Literal::Float(*value), (!ty.is_float(self.db)).then_some("fromFloat"))
            }
        };
        match conversion {
            Some(method) if !evidence.is_empty() => {
                self.overloaded(method, evidence, vec![Expr::Literal(plain)])
            }
            _ => Expr::Literal(plain),
        }
    }

    fn lambda(&mut self, id: ExprId, parameters: &[hir::PatId], body: ExprId) -> Expr {
        let span = self.expr_span(id);
        let mut residue = Residue::default();
        let patterns = self.patterns(parameters, &mut residue);
        let body = self.in_new_function(|this| this.located(body));
        let rule = haldi_core::Rule { span, patterns, body: residue.around(body) };
        let heading = self.unit.heading("<lambda>", Origin::Lambda, span);
        Expr::Call(self.unit.lifted(heading, vec![rule]), Vec::new())
    }

    fn rigid_case(&mut self, scrutinee: ExprId, alternatives: &[RuleId]) -> Expr {
        let subject = self.expr(scrutinee);
        let lowered = (alternatives.iter())
            .map(|id| {
                let is_last = Some(id) == alternatives.last();
                let otherwise = if is_last { NO_GUARD_HOLDS } else { Expr::NextAlternative };
                let haldi_core::Rule { span, mut patterns, body } =
                    self.rule_with(*id, otherwise, Self::located);
                let pattern = patterns.pop().unwrap_or(haldi_core::Pattern::Wildcard);
                Alternative { span, pattern, body }
            })
            .collect();
        Expr::Case(Box::new(subject), lowered)
    }

    fn flexible_case(&mut self, id: ExprId, scrutinee: ExprId, alternatives: &[RuleId]) -> Expr {
        if alternatives.is_empty() {
            return broken();
        }
        let subject = self.expr(scrutinee);
        let rules = self.in_new_function(|this| this.rules(alternatives));
        let heading = self.unit.heading("<fcase>", Origin::FlexibleCase, self.expr_span(id));
        Expr::Call(self.unit.lifted(heading, rules), vec![subject])
    }
}
