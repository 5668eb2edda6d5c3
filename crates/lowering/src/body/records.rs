//! Building and updating records.

use haldi_core::{Expr, Pattern, Rule};
use haldi_semantics::{
    Constructor, ConstructorId,
    hir::{ExprId, FieldBinding},
};
use itertools::Itertools;

use super::Lowering;
use crate::{
    build::{binders, broken},
    data::{Representation, constructors_with, labels, representation},
};

impl Lowering<'_> {
    /// A field that is left out is a fresh free variable.
    pub(super) fn record<T: Copy>(
        &mut self,
        constructor: ConstructorId,
        given: &[FieldBinding<T>],
        mut lower: impl FnMut(&mut Self, T) -> Expr,
    ) -> Expr {
        let fields = (labels(self.db, constructor).into_iter())
            .map(|label| match given.iter().find(|it| Some(it.field) == label) {
                Some(binding) => lower(self, binding.value),
                None => self.unit.unknown(),
            })
            .collect();
        self.unit.construct(Constructor::Declared(constructor), fields)
    }

    /// Calls a function that has a rule for each constructor with all of the fields.
    pub(super) fn update(
        &mut self,
        id: ExprId,
        record: ExprId,
        changes: &[FieldBinding<ExprId>],
    ) -> Expr {
        let changed = changes.iter().map(|change| change.field).collect_vec();
        let candidates = constructors_with(self.db, &changed);
        let Some(first) = candidates.first() else { return broken() };
        if !matches!(representation(self.db, Constructor::Declared(first.id)), Representation::Data)
        {
            // Nothing of the old value is left, and matching a newtype evaluates nothing.
            return self.record(first.id, changes, Self::expr);
        }

        let span = self.expr_span(id);
        let values = self.unit.temporaries(changes.len());
        let mut rules = Vec::new();
        for data in candidates {
            let (old, new) = (data.fields.iter())
                .map(|field| match changed.iter().position(|&it| Some(it) == field.label) {
                    Some(change) => (Pattern::Wildcard, Expr::Var(values[change])),
                    None => {
                        let kept = self.unit.temporary();
                        (Pattern::Var(kept), Expr::Var(kept))
                    }
                })
                .unzip();
            let constructor = self.unit.linker.declared_constructor(data.id);
            let patterns =
                [vec![Pattern::Constructor(constructor, old)], binders(&values)].concat();
            rules.push(Rule { span, patterns, body: Expr::Construct(constructor, new) });
        }
        let arguments = std::iter::once(record).chain(changes.iter().map(|change| change.value));
        let arguments = arguments.map(|argument| self.expr(argument)).collect();
        Expr::Call(self.unit.helper("<update>", span, rules), arguments)
    }
}
