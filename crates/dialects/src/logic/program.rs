//! A theory in the terms of core, so that events and breakpoints can refer to its rules.
//!
//! Nothing of it is compiled. A rule's body only lists the places of its conditions.

use std::sync::Arc;

use haldi_core::{
    Body, ConId, Constructor, ConstructorKind, Expr, FunId, Function, KnownConstructor, Origin,
    Program, QualifiedName, Rule, Source, SourceId, Span,
};

use super::{Query, theory};

pub const FILE: SourceId = SourceId(0);
pub const GOAL: SourceId = SourceId(1);

pub(super) struct Outline {
    functions: Vec<Arc<Function>>,
    sources: [Arc<Source>; 2],
}

impl Outline {
    pub(super) fn new(query: Arc<Query>, file: Source) -> Outline {
        let function = |name: &str, origin, rules: Vec<Rule>| {
            Arc::new(Function {
                name: QualifiedName { module: file.module.clone(), name: name.into() },
                origin,
                span: rules[0].span,
                fixity: None,
                hidden: 0,
                variables: Vec::new(),
                body: Body::Rules(rules),
            })
        };
        let theory = &query.file.theory;
        let owners = theory.owners.iter().map(|(name, rules)| {
            let rules = rules.iter().map(|&it| outline(&theory.rules[it], FILE));
            function(name, Origin::TopLevel, rules.collect())
        });
        let goal = function("goal", Origin::Goal, vec![outline(&query.rule, GOAL)]);
        let functions = owners.chain([goal]).collect();
        let goal = Source::new(file.module.clone(), None, query.text.clone(), false);
        Outline { functions, sources: [file, goal].map(Arc::new) }
    }
}

fn outline(rule: &theory::Rule, source: SourceId) -> Rule {
    let call = |range| Expr::At(Span { source, range }, Box::new(Expr::Call(FunId(0), Vec::new())));
    let body = Expr::List(rule.conditions.iter().map(|it| call(it.range)).collect());
    Rule { span: Some(Span { source, range: rule.range }), patterns: Vec::new(), body }
}

impl Program for Outline {
    fn function(&self, id: FunId) -> Arc<Function> {
        self.functions[id.0 as usize].clone()
    }

    /// A machine asks for its own constructors when it is made, and a process builds none.
    fn constructor(&self, id: ConId) -> Arc<Constructor> {
        let name = QualifiedName { module: "".into(), name: "".into() };
        let (kind, family) = (ConstructorKind::Prefix, [id].into());
        Arc::new(Constructor { name, arity: 0, kind, family, fixity: None })
    }

    fn member(&self, _: ConId, _: u32) -> FunId {
        unreachable!("a theory has no classes")
    }

    fn known_constructor(&self, known: KnownConstructor) -> ConId {
        ConId(match known {
            KnownConstructor::False => 0,
            KnownConstructor::True => 1,
            KnownConstructor::Nil => 2,
            KnownConstructor::Cons => 3,
            KnownConstructor::Tuple(components) => 4 + components,
        })
    }

    fn constructor_named(&self, _: &QualifiedName) -> Option<ConId> {
        None
    }

    fn source(&self, id: SourceId) -> Arc<Source> {
        self.sources[id.0 as usize].clone()
    }
}
