//! Lowers what somebody wrote: a function, a method or a goal.

mod bindings;
mod bundles;
mod default_rule;
mod edited;
mod equations;
mod expr;
mod functional;
mod negation;
mod pattern;
mod records;
mod remembered;
mod rules;
mod statements;

use haldi_core::{Expr, FunId, Function, Origin, SourceId, Span, VarId, Variable};
use haldi_semantics::{
    self as sema, BodyId, Container, Db, Owner, SourceMap, Value,
    hir::{self, ExprId, LocalId, Root},
    types::{self, DictionaryId, Evidence, Inference},
};
use rustc_hash::FxHashMap;
use text_size::TextRange;

pub(crate) use self::{
    default_rule::lower_applicable,
    remembered::{Companion, lower_companion, takes_ancestors},
};
use crate::{
    build::{binders, broken, rule},
    goal::reported_variables,
    lift::Heading,
    linker::{Linker, SourceKey},
    unit::Unit,
};

struct Lowering<'l> {
    db: &'l dyn Db,
    unit: Unit<'l>,
    owner: BodyId,
    body: &'l hir::Body,
    inference: &'l Inference,
    source: SourceId,
    ranges: SourceMap<'l>,
    variables: FxHashMap<LocalId, VarId>,
    functions: FxHashMap<LocalId, FunId>,
    bundles: bundles::Bundles,
    /// The free variables that whoever runs this goal makes.
    reported: Vec<LocalId>,
    /// The dictionary parameters in scope.
    dictionaries: FxHashMap<DictionaryId, VarId>,
    /// The equations to be solved, each with the result that is wanted of it.
    equations: FxHashMap<ExprId, bool>,
    /// Whether its module has an `ASSUME` pragma.
    has_cyclic_terms: bool,
    /// How many expressions enclose the current one, within its function.
    depth: usize,
}

pub(crate) fn lower(mut linker: Linker<'_>, id: FunId, owner: BodyId) -> Vec<(FunId, Function)> {
    let heading = heading(&mut linker, owner);
    let root = &sema::body(linker.db, owner).root;
    if matches!(root, Root::External) {
        return vec![(id, heading.external())];
    }
    let span = heading.span;
    let mut lowering = Lowering::new(linker, id, owner, heading);
    let rules = lowering.with_hidden_parameters(|this| match root {
        Root::Rules(rules) => this.top_level_rules(rules),
        Root::Goal { parameters, rhs, .. } => {
            let given = [parameters.as_slice(), &this.reported].concat();
            let given: Vec<_> = given.into_iter().map(|local| this.var(local)).collect();
            let body = this.plain_rhs(rhs);
            vec![haldi_core::Rule { span, patterns: binders(&given), body }]
        }
        Root::Missing | Root::External => vec![rule(Vec::new(), broken())],
    });
    lowering.unit.finish(rules)
}

fn source_of(linker: &mut Linker<'_>, owner: BodyId) -> SourceId {
    linker.source_id(match owner {
        BodyId::Function(function) => SourceKey::File(function.file(linker.db)),
        BodyId::Goal(goal) => SourceKey::Goal(goal),
    })
}

fn heading(linker: &mut Linker<'_>, owner: BodyId) -> Heading {
    let db = linker.db;
    let (name, origin, value) = match owner {
        BodyId::Goal(_) => ("<goal>".into(), Origin::Goal, None),
        BodyId::Function(function) => {
            let name = function.name(db).clone();
            match function.container(db) {
                Container::Module(_) => (name, Origin::TopLevel, Some(Value::Function(function))),
                Container::Class(class) => {
                    let method = sema::MethodId::new(db, class, name.clone());
                    (name, Origin::Method, Some(Value::Method(method)))
                }
                Container::Instance(instance) => {
                    let mut methods = sema::instance_data(db, instance).methods.iter();
                    let method = methods.find(|(_, implementation)| *implementation == function);
                    (name, Origin::Method, method.map(|&(method, _)| Value::Method(method)))
                }
            }
        }
    };
    let range = sema::source_map(db, Owner::Body(owner)).whole();
    let ancestors = matches!(owner, BodyId::Function(it) if takes_ancestors(db, it));
    Heading {
        name: linker.qualified(owner.file(db), &name),
        origin,
        span: Some(Span { source: source_of(linker, owner), range }),
        fixity: value.and_then(|value| sema::fixity(db, value)),
        dictionaries: types::infer(db, owner).parameters().len() + usize::from(ancestors),
    }
}

impl<'l> Lowering<'l> {
    fn new(mut linker: Linker<'l>, id: FunId, owner: BodyId, heading: Heading) -> Self {
        let db = linker.db;
        Lowering {
            db,
            owner,
            source: source_of(&mut linker, owner),
            unit: Unit::new(linker, id, heading),
            body: sema::body(db, owner),
            inference: types::infer(db, owner),
            ranges: sema::source_map(db, Owner::Body(owner)),
            variables: FxHashMap::default(),
            functions: FxHashMap::default(),
            bundles: bundles::Bundles::default(),
            reported: reported_variables(db, owner),
            dictionaries: FxHashMap::default(),
            equations: FxHashMap::default(),
            has_cyclic_terms: sema::has_assumptions(db, owner.file(db)),
            depth: 0,
        }
    }

    fn span(&self, range: TextRange) -> Option<Span> {
        Some(Span { source: self.source, range })
    }

    fn var(&mut self, local: LocalId) -> VarId {
        *self.variables.entry(local).or_insert_with(|| {
            let span = Span { source: self.source, range: self.ranges.range(local) };
            self.unit.linker.tables.binders.insert(span, (self.owner, local));
            self.unit
                .declare(Variable { name: Some(self.body[local].name.clone()), span: Some(span) })
        })
    }

    /// Lowers the rules of a function, and puts its dictionary parameters in front of each.
    fn with_dictionaries(
        &mut self,
        parameters: &[DictionaryId],
        lower: impl FnOnce(&mut Self) -> Vec<haldi_core::Rule>,
    ) -> Vec<haldi_core::Rule> {
        let vars = self.unit.temporaries(parameters.len());
        let shadowed: Vec<_> = (parameters.iter().zip(&vars))
            .filter_map(|(&id, &var)| Some((id, self.dictionaries.insert(id, var)?)))
            .collect();
        let mut rules = self.in_new_function(lower);
        self.dictionaries.extend(shadowed);
        for rule in &mut rules {
            rule.patterns.splice(0..0, binders(&vars));
        }
        rules
    }

    fn in_new_function<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let depth = std::mem::take(&mut self.depth);
        let lowered = lower(self);
        self.depth = depth;
        lowered
    }

    fn evidence(&mut self, evidence: &[Evidence]) -> Vec<Expr> {
        let parameter = |id| self.dictionaries.get(&id).copied();
        evidence.iter().map(|&it| self.unit.dictionary(it, &parameter)).collect()
    }

    /// Calls a method of the Prelude, for the instance that `evidence` gives.
    fn overloaded(&mut self, method: &str, evidence: &[Evidence], arguments: Vec<Expr>) -> Expr {
        let dictionary = self.evidence(evidence).into_iter().next().unwrap_or_else(broken);
        self.unit.prelude(method, std::iter::once(dictionary).chain(arguments))
    }
}
