//! Functional patterns and repeated variables, as conditions of their rule.
//!
//! The meaning is that of Antoy and Hanus, "Declarative Programming with Function Patterns": all the
//! functional patterns of a rule are unified with their arguments at once, by `=:<=`, so that a
//! variable which they share is compared strictly. Other repeated variables are compared by `=:=`.

use haldi_core::Expr;
use haldi_semantics::hir::{Pat, PatId};

use super::{
    Lowering,
    pattern::{Residue, parts},
};
use crate::build::{at, broken};

impl Lowering<'_> {
    /// Finds the variables that occur inside a functional pattern.
    pub(super) fn free_functional_variables(&mut self, ids: &[PatId], residue: &mut Residue) {
        let mut pending: Vec<_> = ids.iter().rev().map(|&id| (id, false)).collect();
        while let Some((id, is_inside)) = pending.pop() {
            let pat = &self.body[id];
            if let Pat::Variable(local) | Pat::Repeat(local) = *pat
                && is_inside
                && residue.functional_locals.insert(local)
            {
                residue.free.push(self.var(local));
            }
            let is_inside = is_inside || matches!(pat, Pat::Call { .. });
            pending.extend(parts(pat).into_iter().rev().map(|part| (part, is_inside)));
        }
    }

    /// What must hold, in order, before the rule's own guards are tried.
    pub(super) fn conditions(&mut self, residue: &Residue) -> Vec<Expr> {
        let mut matches = Vec::new();
        let pairs = [residue.functional.as_slice(), residue.shared.as_slice()].concat();
        if let Some(&(first, _)) = pairs.first() {
            let (terms, arguments) = (pairs.iter())
                .map(|&(id, argument)| (self.term(id, &mut matches), Expr::Var(argument)))
                .unzip();
            let sides = [terms, arguments].map(|mut side: Vec<Expr>| match side.len() {
                1 => side.remove(0),
                _ => self.unit.tuple(side),
            });
            matches.insert(0, self.unification(first, "=:<=", sides));
        }
        let equalities = (residue.repeats.iter())
            .map(|&(id, first, later)| self.unification(id, "=:=", [first, later].map(Expr::Var)))
            .collect();

        [matches, equalities].into_iter().filter_map(|it| self.unit.chain("&", it)).collect()
    }

    fn unification(&mut self, id: PatId, operator: &str, sides: [Expr; 2]) -> Expr {
        at(self.span(self.ranges.range(id)), self.unit.primitive(operator, sides))
    }

    /// A pattern read as an expression. Each as-pattern in it adds to `matches`.
    fn term(&mut self, id: PatId, matches: &mut Vec<Expr>) -> Expr {
        self.nested(|this| {
            let evidence = this.inference.pat_evidence(id);
            match &this.body[id] {
                Pat::Missing(_) => broken(),
                Pat::Wildcard => this.unit.unknown(),
                Pat::Literal(literal) => {
                    this.literal(literal, this.inference.pat_type(id), evidence)
                }
                Pat::Variable(local) | Pat::Repeat(local) => Expr::Var(this.var(*local)),
                Pat::Constructor { constructor, arguments } => {
                    let fields = this.terms(arguments, matches);
                    this.unit.construct(*constructor, fields)
                }
                Pat::Call { function, arguments } => {
                    let mut all = this.evidence(evidence);
                    all.extend(this.terms(arguments, matches));
                    at(this.span(this.ranges.range(id)), this.unit.call(*function, all))
                }
                Pat::Record { constructor, fields } => {
                    this.record(*constructor, fields, |this, field| this.term(field, matches))
                }
                Pat::Tuple(components) => {
                    let components = this.terms(components, matches);
                    this.unit.tuple(components)
                }
                Pat::List(elements) => Expr::List(this.terms(elements, matches)),
                Pat::As { binder, pattern } => {
                    let place = matches.len();
                    let sides = [this.term(*pattern, matches), this.term(*binder, matches)];
                    matches.insert(place, this.unification(id, "=:<=", sides));
                    this.term(*binder, matches)
                }
                Pat::Lazy(inner) => this.term(*inner, matches),
            }
        })
    }

    fn terms(&mut self, ids: &[PatId], matches: &mut Vec<Expr>) -> Vec<Expr> {
        ids.iter().map(|&id| self.term(id, matches)).collect()
    }
}
