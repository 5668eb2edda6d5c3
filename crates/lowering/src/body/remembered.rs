//! Functions with `ASSUME` or `TABLE`, which are called through the machine's memory of calls.
//!
//! Such a function keeps its rules, and gains a hidden first parameter: the calls that the present
//! one stems from. The functions that it is mutually recursive with pass that on, and any other
//! caller passes `()`.

use haldi_core::{Alternative, Binding, Expr, FunId, Function, Origin, Pattern, Rule};
use haldi_semantics::{
    self as sema, BodyId, FunctionId, Memory,
    hir::{ExprId, Root},
};

use super::{Lowering, heading};
use crate::{
    build::{binders, rule, uses, with_bindings},
    lift::Heading,
    linker::{FunKey, Linker},
};

/// What is made for a function that remembers its calls, beside its own rules.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Companion {
    /// What its callers call.
    Entrance,
    /// Its assumptions, as rules.
    Assumed,
    /// Whether an assumption applies to these arguments.
    IsAssumed,
}

pub(crate) fn lower_companion(
    mut linker: Linker<'_>,
    id: FunId,
    function: FunctionId,
    companion: Companion,
) -> Vec<(FunId, Function)> {
    let owner = BodyId::Function(function);
    let body = sema::body(linker.db, owner);
    let mut heading =
        Heading { origin: Origin::Generated, span: None, ..heading(&mut linker, owner) };
    if let (Companion::Assumed, Some(&first)) = (companion, body.assumptions.first()) {
        let range = sema::source_map(linker.db, function.into()).range(first);
        heading.span =
            Some(haldi_core::Span { source: super::source_of(&mut linker, owner), range });
        heading.origin = Origin::TopLevel;
        heading.name.name = format!("ASSUME {}", heading.name.name).into();
    }
    let arity = match &body.root {
        Root::Rules(rules) => body[rules[0]].patterns.len(),
        _ => 0,
    };
    let mut lowering = Lowering::new(linker, id, owner, heading);
    let rules = lowering.with_hidden_parameters(|this| match companion {
        Companion::Entrance => vec![this.entrance(function, arity)],
        _ if body.assumptions.is_empty() => {
            let is_test = companion == Companion::IsAssumed;
            vec![rule(Vec::new(), if is_test { this.unit.bool(true) } else { this.unit.unknown() })]
        }
        Companion::Assumed => this.rules(&body.assumptions),
        Companion::IsAssumed => vec![this.assumption_test(arity)],
    });
    lowering.unit.finish(rules)
}

pub(crate) fn takes_ancestors(db: &dyn sema::Db, function: FunctionId) -> bool {
    sema::memory(db, function).is_some() || sema::circle(db, function).is_some()
}

impl Lowering<'_> {
    /// Lowers the owner's own rules, and puts its ancestors and dictionaries in front of each.
    pub(super) fn with_hidden_parameters(
        &mut self,
        lower: impl FnOnce(&mut Self) -> Vec<Rule>,
    ) -> Vec<Rule> {
        if let BodyId::Function(function) = self.owner
            && takes_ancestors(self.db, function)
        {
            self.unit.ancestors = Some((function, self.unit.temporary()));
        }
        let mut rules = self.with_dictionaries(self.inference.parameters(), lower);
        if let Some((_, ancestors)) = self.unit.ancestors {
            rules.iter_mut().for_each(|rule| rule.patterns.insert(0, Pattern::Var(ancestors)));
        }
        rules
    }

    fn entrance(&mut self, function: FunctionId, arity: usize) -> Rule {
        let parameters = self.unit.temporaries(arity);
        let dictionaries = self.inference.parameters().iter().map(|id| self.dictionaries[id]);
        let arguments = Expr::List(dictionaries.chain(parameters.clone()).map(Expr::Var).collect());
        let ancestors = self.unit.ancestors_for(function).expect("it remembers its calls");
        let mut named = |key| Expr::Call(self.unit.linker.function_id(key), Vec::new());
        let mut operands = vec![ancestors, named(function.into()), arguments];
        let primitive = if sema::memory(self.db, function) == Some(Memory::Tabled) {
            "<table>"
        } else {
            let companions = [Companion::Assumed, Companion::IsAssumed];
            operands.extend(companions.map(|it| named(FunKey::Companion(function, it))));
            "<circle>"
        };
        let primitive = self.unit.linker.function_id(FunKey::Primitive(primitive));
        rule(binders(&parameters), Expr::Call(primitive, operands))
    }

    fn assumption_test(&mut self, arity: usize) -> Rule {
        let (parameters, body) = (self.unit.temporaries(arity), self.body);
        let mut alternatives = Vec::new();
        for &id in &body.assumptions {
            let Rule { patterns, body, .. } =
                self.rule_with(id, Expr::NextAlternative, |this, _| this.unit.bool(true));
            let pattern = self.unit.list_pattern(patterns);
            alternatives.push(Alternative { span: None, pattern, body });
        }
        let body = self.unit.bool(false);
        alternatives.push(Alternative { span: None, pattern: Pattern::Wildcard, body });
        let subject = Box::new(Expr::List(uses(&parameters)));
        rule(binders(&parameters), Expr::Case(subject, alternatives))
    }

    /// In a module with assumptions, the code for `id` if it tests two terms for equality. That is
    /// decided by bisimulation, and by the instance only where a free variable turns up.
    pub(super) fn bisimulation(&mut self, id: ExprId) -> Option<Expr> {
        let (name, operator, operands) = self.has_cyclic_terms.then(|| self.prelude_call(id))??;
        let is_structural = || {
            let unknown = self.unit.linker.structural_if(self.inference.expr_evidence(operator));
            unknown.is_some_and(|it| it.is_empty())
        };
        let is_positive = match (name.as_str(), operands.len()) {
            ("==" | "/=", 2) if is_structural() => name == "==",
            ("===" | "/==", 2) => name == "===",
            _ => return None,
        };
        let (vars, operands) = (self.unit.temporaries(2), self.exprs(&operands));
        let mut arguments = uses(&vars);
        arguments.extend([self.unit.bool(is_positive), self.applied(operator, uses(&vars))]);
        let primitive = self.unit.linker.function_id(FunKey::Primitive("<bisimilar>"));
        let bindings = vars.into_iter().zip(operands).map(|(var, value)| Binding { var, value });
        Some(with_bindings(bindings.collect(), Expr::Call(primitive, arguments)))
    }
}
