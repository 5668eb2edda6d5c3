//! `do` blocks and list comprehensions.

use haldi_core::{Expr, KnownConstructor, Origin, Rule};
use haldi_semantics::{
    hir::{ExprId, LocalId, PatId, Statement, StatementId},
    types::Evidence,
};

use super::{Lowering, pattern::Residue};
use crate::build::{at, string, test};

/// A program can catch this text, so it is the one that Curry systems use.
const MISMATCH: &str = "Pattern match failed!";

impl Lowering<'_> {
    pub(super) fn do_block(
        &mut self,
        statements: &[StatementId],
        result: ExprId,
        monad: &[Evidence],
        loose: Vec<LocalId>,
    ) -> Expr {
        let Some((&first, later)) = statements.split_first() else { return self.located(result) };
        let rest = |this: &mut Self| {
            this.nested(|this| {
                this.after(first, loose, |this, loose| this.do_block(later, result, monad, loose))
            })
        };
        let lowered = match &self.body[first] {
            Statement::Expr(action) => {
                let arguments = vec![self.expr(*action), rest(self)];
                self.overloaded(">>", monad, arguments)
            }
            Statement::Bind { pattern, expr } => {
                let arguments = vec![self.expr(*expr), self.continuation(first, *pattern, rest)];
                self.overloaded(">>=", monad, arguments)
            }
            Statement::Let(bindings) => self.bindings(bindings, rest),
        };
        at(self.span(self.ranges.range(first)), lowered)
    }

    /// The function that takes the result of `statement`, and goes on with the rest of the block.
    fn continuation(
        &mut self,
        statement: StatementId,
        pattern: PatId,
        rest: impl FnOnce(&mut Self) -> Expr,
    ) -> Expr {
        let span = self.span(self.ranges.range(pattern));
        let mut residue = Residue::default();
        let pattern = self.pattern(pattern, &mut residue);
        let body = residue.around(self.in_new_function(rest));
        let mismatch = (self.inference.fail_evidence(statement))
            .map(|evidence| at(span, self.overloaded("fail", &[evidence], vec![string(MISMATCH)])));
        let (parameter, body) = self.unit.rigid_parameter(pattern, body, mismatch);
        let heading = self.unit.heading("<do>", Origin::Lambda, span);
        let rule = Rule { span, patterns: vec![parameter], body };
        Expr::Call(self.unit.lifted(heading, vec![rule]), Vec::new())
    }

    pub(super) fn comprehension(&mut self, element: ExprId, qualifiers: &[StatementId]) -> Expr {
        let nil = self.unit.known(KnownConstructor::Nil, Vec::new());
        self.qualifiers(element, qualifiers, nil)
    }

    /// The elements that the qualifiers give, followed by `tail`. Each way through them reaches
    /// `tail` once, so its copies repeat no work.
    fn qualifiers(&mut self, element: ExprId, qualifiers: &[StatementId], mut tail: Expr) -> Expr {
        let Some((&first, later)) = qualifiers.split_first() else {
            let fields = vec![self.located(element), tail];
            return self.unit.known(KnownConstructor::Cons, fields);
        };
        let rest =
            |this: &mut Self, tail| this.nested(|this| this.qualifiers(element, later, tail));
        let span = self.span(self.ranges.range(first));
        let lowered = match &self.body[first] {
            Statement::Expr(condition) => {
                test(self.located(*condition), rest(self, tail.clone()), tail)
            }
            Statement::Bind { pattern, expr } => {
                let list = self.expr(*expr);
                let generator = self.unit.generator(&mut tail);
                let mut residue = Residue::default();
                let pattern = self.pattern(*pattern, &mut residue);
                let body = residue.around(self.in_new_function(|this| rest(this, tail)));
                self.unit.close_generator(generator, span, pattern, body, list)
            }
            Statement::Let(bindings) => self.bindings(bindings, |this| rest(this, tail)),
        };
        at(span, lowered)
    }
}
