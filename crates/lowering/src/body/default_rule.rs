//! Default rules, after Antoy and Hanus, "Default Rules for Curry".
//!
//! `f'default` applies where the patterns and guards of no other rule of `f` do. A set function
//! decides that, so the choices made by the arguments stay outside the test.

use haldi_core::{Expr, FunId, Function, Origin, Pattern, Rule};
use haldi_semantics::{
    self as sema, BodyId, FunctionId,
    hir::{Root, RuleId},
};

use super::{Lowering, heading, rules::NO_GUARD_HOLDS};
use crate::{
    build::{at, binders, rule, test, uses},
    lift::Heading,
    linker::{FunKey, Linker},
};

const SET_FUNCTIONS: &str = "Control.Search.SetFunctions";

/// The function's other rules, with `()` for each of their results.
pub(crate) fn lower_applicable(
    mut linker: Linker<'_>,
    id: FunId,
    function: FunctionId,
) -> Vec<(FunId, Function)> {
    let owner = BodyId::Function(function);
    let body = sema::body(linker.db, owner);
    let ids = match &body.root {
        Root::Rules(ids) => ids.as_slice(),
        _ => &[],
    };
    let heading = Heading { origin: Origin::Generated, ..heading(&mut linker, owner) };
    let mut lowering = Lowering::new(linker, id, owner, heading);
    let rules = lowering.with_hidden_parameters(|this| {
        let standard = ids.iter().filter(|&&id| !body[id].is_default);
        standard
            .map(|&id| this.rule_with(id, NO_GUARD_HOLDS, |this, _| this.unit.tuple(Vec::new())))
            .collect()
    });
    lowering.unit.finish(rules)
}

impl Lowering<'_> {
    pub(super) fn top_level_rules(&mut self, ids: &[RuleId]) -> Vec<Rule> {
        let mut rules = self.rules(ids);
        if let (BodyId::Function(function), [_, .., last]) = (self.owner, ids)
            && self.body[*last].is_default
            && let Some(default) = rules.pop()
        {
            rules.push(self.as_last_resort(function, default));
        }
        rules
    }

    fn as_last_resort(
        &mut self,
        function: FunctionId,
        Rule { span, patterns, body }: Rule,
    ) -> Rule {
        let (outer, inner) =
            (self.unit.temporaries(patterns.len()), self.unit.temporaries(patterns.len()));
        let ancestors = self.unit.ancestors_for(function);
        let dictionaries =
            self.inference.parameters().iter().map(|id| Expr::Var(self.dictionaries[id]));
        let arguments = ancestors.into_iter().chain(dictionaries).chain(uses(&inner)).collect();
        let applicable =
            Expr::Call(self.unit.linker.function_id(FunKey::Applicable(function)), arguments);

        // One tuple carries the arguments, since a set function exists for few arities only.
        let (parameter, argument) = match (inner.as_slice(), outer.as_slice()) {
            (&[inner], &[outer]) => (Pattern::Var(inner), Expr::Var(outer)),
            _ => (self.unit.tuple_pattern(binders(&inner)), self.unit.tuple(uses(&outer))),
        };
        let probe = self.unit.helper("<default>", span, vec![rule(vec![parameter], applicable)]);
        let uses =
            self.unit.library(SET_FUNCTIONS, "set1", [Expr::Call(probe, Vec::new()), argument]);
        let is_needed = at(span, self.unit.library(SET_FUNCTIONS, "isEmpty", [uses]));

        let named = outer.into_iter().zip(patterns).map(|(var, it)| Pattern::As(var, Box::new(it)));
        Rule { span, patterns: named.collect(), body: test(is_needed, body, NO_GUARD_HOLDS) }
    }
}
