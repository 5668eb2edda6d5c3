//! Whether a function can give several values for one call, and why.
//!
//! There are three queries. What a body does by itself rarely changes when it is edited. A module
//! spreads that along its calls. The answer for one function then shields other modules from it.
//!
//! The answer errs towards "can": guards are not compared, and every free variable counts.

use std::collections::VecDeque;

use haldi_core::Matching;
use haldi_rewriting::overlaps;
use haldi_semantics::{
    BodyId, Db, FunctionId, MethodId, Name, Origin, SourceFile, TypeConstructor, Value, class_data,
    grow,
    hir::{Body, Expr, ExprId, LocalId, LocalKind, Pat, PatId, RuleId, TypeExpr},
    instance_data, patterns, source_map, type_data,
    types::{Evidence, EvidenceKind, Instance, Type, TypeKind, infer},
};
use haldi_syntax::TextRange;
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::library_name;
use crate::{
    Operation,
    locate::body_owner,
    operation::{functions, local_functions},
    written::{Written, spine},
};

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) enum Reason {
    Own(Cause),
    Calls(FunctionId),
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) enum Cause {
    /// It is `(?)`.
    Choice,
    Overlap,
    LocalOverlap(Name),
    FlexibleCase,
    FunctionalPattern,
    FreeVariable(Name),
    /// It uses `aValue`.
    Generator,
}

pub(crate) fn is_nondeterministic(db: &dyn Db, function: FunctionId) -> bool {
    function_reason(db, function).is_some()
}

/// Following [`Reason::Calls`] always ends, and by a shortest way within each module.
pub(super) fn reason(db: &dyn Db, operation: Operation) -> Option<Reason> {
    let outer = function_reason(db, operation.function).clone()?;
    if operation.local.is_none() { Some(outer) } else { local_reason(db, operation) }
}

#[salsa::tracked]
fn function_reason(db: &dyn Db, function: FunctionId) -> Option<Reason> {
    module_reasons(db, function.file(db)).get(&function).cloned()
}

#[salsa::tracked]
fn module_reasons(db: &dyn Db, file: SourceFile) -> FxHashMap<FunctionId, Reason> {
    let mut callers: FxHashMap<FunctionId, Vec<FunctionId>> = FxHashMap::default();
    let mut found = VecDeque::new();
    for function in functions(db, file) {
        for suspect in suspects(db, function) {
            match *suspect {
                Reason::Calls(callee) if callee.file(db) == file => {
                    callers.entry(callee).or_default().push(function);
                }
                Reason::Calls(callee) if !is_nondeterministic(db, callee) => {}
                _ => found.push_back((function, suspect.clone())),
            }
        }
    }
    let mut reasons = FxHashMap::default();
    while let Some((function, reason)) = found.pop_front() {
        reasons.entry(function).or_insert(reason);
        let callers = callers.remove(&function).unwrap_or_default();
        found.extend(callers.into_iter().map(|caller| (caller, Reason::Calls(function))));
    }
    reasons
}

/// Its own causes, and then every function that it calls.
#[salsa::tracked]
fn suspects(db: &dyn Db, function: FunctionId) -> Vec<Reason> {
    let name = library_name(db, &Expr::Global(Value::Function(function)));
    match name {
        Some("?") => return vec![Reason::Own(Cause::Choice)],
        Some(name) if encapsulates(name) => return Vec::new(),
        _ => {}
    }
    let operation = Operation::from(function);
    let overlap = overlap(db, operation.body(db), operation.rules(db));
    let overlap = overlap.then_some(Reason::Own(Cause::Overlap));
    overlap.into_iter().chain(sites(db, function).into_iter().map(|it| it.1)).unique().collect()
}

/// Whether this function of the library collects the values of its first argument.
fn encapsulates(name: &str) -> bool {
    let is_set_function = name.strip_prefix("set").is_some_and(|it| it.parse::<u8>().is_ok());
    let search = ["allValues", "oneValue", "someValue", "isFail", "getAllValues", "getOneValue"];
    is_set_function || search.contains(&name) || name.ends_with("SearchTree")
}

fn overlap(db: &dyn Db, body: &Body, rules: &[RuleId]) -> bool {
    rules.len() > 1 && !overlaps(&patterns::of_rules(db, body, rules)).is_empty()
}

#[derive(Clone, Copy)]
enum Site {
    Expr(ExprId),
    Pat(PatId),
    Local(LocalId),
}

/// Every place in a body where a choice is made or a function is called. Choices come first.
fn sites(db: &dyn Db, function: FunctionId) -> Vec<(Site, Reason)> {
    let body = Operation::from(function).body(db);
    let overlapping = local_functions(body).filter(|(_, rules)| overlap(db, body, rules));
    let overlapping =
        overlapping.map(|(id, _)| (Site::Local(id), Cause::LocalOverlap(body[id].name.clone())));
    let functional = body.pats.iter().filter(|(_, pat)| matches!(pat, Pat::Call { .. }));
    let functional = functional.map(|(id, _)| (Site::Pat(id), Cause::FunctionalPattern));
    let free = body.locals.iter().filter(|(_, local)| local.kind == LocalKind::Free);
    let free = free.map(|(id, it)| (Site::Local(id), Cause::FreeVariable(it.name.clone())));
    let causes = overlapping.chain(functional).chain(free);
    let mut sites = causes.map(|(site, cause)| (site, Reason::Own(cause))).collect_vec();

    let hidden = encapsulated(db, body);
    for (id, _) in body.exprs.iter().filter(|(id, _)| !hidden.contains(id)) {
        sites.extend(expr_suspects(db, function, id).into_iter().map(|it| (Site::Expr(id), it)));
    }
    sites.sort_by_key(|(_, reason)| matches!(reason, Reason::Calls(_)));
    sites
}

/// The applications and names whose choices an encapsulated search collects.
fn encapsulated(db: &dyn Db, body: &Body) -> FxHashSet<ExprId> {
    let is_search = |expr: ExprId| library_name(db, &body[expr]).is_some_and(encapsulates);
    let searched = body.exprs.values().filter_map(|expr| match *expr {
        Expr::Apply { function, ref arguments } if is_search(function) => {
            arguments.first().copied()
        }
        Expr::Infix { left, operator, right } if is_search(left) => {
            (library_name(db, &body[operator]) == Some("$")).then_some(right)
        }
        _ => None,
    });
    let (mut todo, mut hidden) = (searched.collect_vec(), FxHashSet::default());
    while let Some(expr) = todo.pop() {
        let (head, arguments) = spine(body, expr);
        if hidden.insert(head) {
            todo.extend(arguments);
        }
    }
    hidden
}

fn expr_suspects(db: &dyn Db, function: FunctionId, id: ExprId) -> Vec<Reason> {
    let body = Operation::from(function).body(db);
    let (callee, method) = match body[id] {
        Expr::Anonymous => return vec![Reason::Own(Cause::FreeVariable("_".into()))],
        Expr::Case { matching: Matching::Flexible, ref alternatives, .. }
            if overlap(db, body, alternatives) =>
        {
            return vec![Reason::Own(Cause::FlexibleCase)];
        }
        ref expr if library_name(db, expr) == Some("aValue") => {
            return vec![Reason::Own(Cause::Generator)];
        }
        Expr::Global(Value::Function(callee)) => (Some(callee), None),
        Expr::Global(Value::Method(method)) => (None, Some(method)),
        _ => (None, None),
    };
    let mut callees = Vec::from_iter(callee);
    // The library's instances make no choices, so it need not be type-checked for this.
    if function.file(db).origin(db) != Origin::Bundled {
        let evidence = infer(db, BodyId::Function(function)).expr_evidence(id);
        callees.extend(implementations(db, method, evidence));
    }
    callees.into_iter().map(Reason::Calls).collect()
}

/// The users' methods that can be called through some dictionaries. If a `method` is given, it is
/// all that is taken from the first.
fn implementations(
    db: &dyn Db,
    method: Option<MethodId>,
    evidence: &[Evidence],
) -> Vec<FunctionId> {
    let wanted = std::iter::once(method).chain(std::iter::repeat(None));
    let mut todo = evidence.iter().copied().zip(wanted).collect_vec();
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    while let Some((evidence, wanted)) = todo.pop() {
        let EvidenceKind::Instance(instance, context) = evidence.kind(db) else { continue };
        todo.extend(context.iter().filter(|&&it| seen.insert(it)).map(|&it| (it, None)));
        let &Instance::Written(instance) = instance else { continue };
        if instance.file(db).origin(db) == Origin::Bundled {
            continue;
        }
        let methods = &instance_data(db, instance).methods;
        match methods.iter().find(|(method, _)| Some(*method) == wanted) {
            Some(&(_, implementation)) => found.push(implementation),
            // A default may call any other method.
            None => {
                let declared = wanted.iter().flat_map(|it| &class_data(db, it.class(db)).methods);
                found.extend(
                    declared.filter(|it| Some(it.id) == wanted).filter_map(|it| it.default),
                );
                found.extend(methods.iter().map(|&(_, implementation)| implementation));
            }
        }
    }
    found
}

/// The reason within a local function's own rules, and those of the local functions that it uses.
fn local_reason(db: &dyn Db, operation: Operation) -> Option<Reason> {
    let (body, map) = (operation.body(db), source_map(db, body_owner(operation.function)));
    if overlap(db, body, operation.rules(db)) {
        return Some(Reason::Own(Cause::Overlap));
    }
    let mut unused: FxHashMap<_, _> = local_functions(body).collect();
    let uses = body.exprs.iter().filter_map(|(id, expr)| match expr {
        Expr::Local(local) if unused.contains_key(local) => Some((map.range(id).start(), *local)),
        _ => None,
    });
    let uses = uses.sorted_by_key(|it| it.0).collect_vec();
    let (mut todo, mut ranges) = (vec![operation.local?], Vec::<TextRange>::new());
    while let Some(local) = todo.pop() {
        for range in unused.remove(&local).into_iter().flatten().map(|&rule| map.range(rule)) {
            let inside = uses[uses.partition_point(|it| it.0 < range.start())..].iter();
            todo.extend(inside.take_while(|it| it.0 < range.end()).map(|it| it.1));
            ranges.push(range);
        }
    }
    let mut sites = sites(db, operation.function).into_iter();
    let found = sites.find(|(site, reason)| {
        let at = match *site {
            Site::Expr(id) => map.range(id),
            Site::Pat(id) => map.range(id),
            Site::Local(id) => map.range(id),
        };
        !matches!(*reason, Reason::Calls(callee) if !is_nondeterministic(db, callee))
            && ranges.iter().any(|range| range.contains_range(at))
    });
    found.map(|(_, reason)| reason)
}

/// Whether evaluating `from` can lead to a call of `to`, which is in the same module.
pub(crate) fn calls_reach(db: &dyn Db, from: FunctionId, to: FunctionId) -> bool {
    let (mut todo, mut seen) = (vec![from], FxHashSet::default());
    while let Some(function) = todo.pop() {
        let exprs = Operation::from(function).body(db).exprs.iter();
        for suspect in exprs.flat_map(|(id, _)| expr_suspects(db, function, id)) {
            if let Reason::Calls(callee) = suspect
                && callee.file(db) == to.file(db)
                && seen.insert(callee)
            {
                todo.push(callee);
            }
        }
    }
    seen.contains(&to)
}

/// Whether two copies of an expression surely have the same value, so that one can do for both.
/// An unknown function or dictionary may make choices, and so it is not.
pub(crate) fn is_repeatable(written: &Written<'_>, range: TextRange) -> bool {
    let Written { db, function, body, .. } = *written;
    let inference = infer(db, BodyId::Function(function));
    written.within(range).all(|id| {
        let is_known = match body[id] {
            Expr::Local(_) => !may_hold_function(db, inference.expr_type(id)),
            Expr::Let { .. } | Expr::Do { .. } | Expr::Missing => false,
            _ => inference.expr_evidence(id).iter().all(|&it| is_closed(db, it)),
        };
        let is_harmless =
            |it: &Reason| matches!(*it, Reason::Calls(callee) if !is_nondeterministic(db, callee));
        is_known && expr_suspects(db, function, id).iter().all(is_harmless)
    })
}

fn is_closed(db: &dyn Db, evidence: Evidence) -> bool {
    grow(|| match evidence.kind(db) {
        EvidenceKind::Instance(_, context) => context.iter().all(|&it| is_closed(db, it)),
        _ => false,
    })
}

fn may_hold_function(db: &dyn Db, ty: Type) -> bool {
    let (mut types, mut constructors) = (vec![ty], Vec::new());
    while let Some(ty) = types.pop() {
        match *ty.kind(db) {
            TypeKind::Apply(function, argument) => types.extend([function, argument]),
            TypeKind::Constructor(constructor) => constructors.push(constructor),
            TypeKind::Variable(_) | TypeKind::Error => {}
        }
    }
    let mut seen = FxHashSet::default();
    while let Some(constructor) = constructors.pop() {
        match constructor {
            TypeConstructor::Function => return true,
            TypeConstructor::Declared(declared) if seen.insert(declared) => {
                let mentioned = type_data(db, declared).types.exprs.values();
                constructors.extend(mentioned.filter_map(|ty| match *ty {
                    TypeExpr::Function(..) => Some(TypeConstructor::Function),
                    TypeExpr::Constructor(constructor) => Some(constructor),
                    _ => None,
                }));
            }
            _ => {}
        }
    }
    false
}
