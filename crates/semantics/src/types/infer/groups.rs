//! The queries of inference: one for each function whose type is declared, for each group of
//! functions without signatures, and for each goal.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Assumption, Findings, Flow, Inference, Inferrer, Parameters,
    defaulting::Policy,
    promise::{Promise, PromiseKind},
};
use crate::{
    BodyId, Container, Db, FunctionId, GoalId, MethodId, Owner, SourceFile, Value, body, grow,
    hir::{Expr, Pat, Root, RuleId},
    module_items, signature,
    types::{
        Instance, Scheme,
        classes::{class_parameters, method_scheme, method_signature},
        declarations::declared_scheme,
        instance_signature, order,
        problem::{Context, Part, Problem, Site},
        table::Imported,
        ty::{distinct_variable, substitution},
    },
};

/// The types and the evidence in a function or a goal.
pub fn infer(db: &dyn Db, id: BodyId) -> &Inference {
    match id {
        BodyId::Goal(goal) => infer_goal(db, goal),
        BodyId::Function(function) => match place_in_group(db, function) {
            Some((first, index)) => &grow(|| infer_group(db, first))[index],
            None => infer_function(db, function),
        },
    }
}

/// What the callers of a function without a signature see. It keeps an edit that leaves the type
/// as it was from reaching them, and an error too.
#[salsa::tracked]
pub(in crate::types) fn inferred_scheme(db: &dyn Db, function: FunctionId) -> Scheme {
    let inference = infer(db, BodyId::Function(function));
    if inference.is_tainted { Scheme::error(db) } else { inference.scheme().clone() }
}

/// The first member of the function's binding group and its own index there, unless its type is
/// declared.
#[salsa::tracked(returns(copy))]
fn place_in_group(db: &dyn Db, function: FunctionId) -> Option<(FunctionId, usize)> {
    let Container::Module(file) = function.container(db) else { return None };
    if signature(db, function).is_some() {
        return None;
    }
    group_places(db, file).get(&function).map(|(group, index)| (group[0], *index))
}

#[salsa::tracked]
fn group_members(db: &dyn Db, first: FunctionId) -> Arc<[FunctionId]> {
    let group = group_places(db, first.file(db)).get(&first);
    group.map(|(members, _)| members.clone()).unwrap_or_default()
}

/// The functions without signatures that are mutually recursive, each group after those that it
/// calls. A function with a signature joins no group, since its type is known.
#[salsa::tracked(returns(deref))]
pub(in crate::types) fn binding_groups(db: &dyn Db, file: SourceFile) -> Vec<Arc<[FunctionId]>> {
    let mut functions = module_items(db, file).functions.clone();
    functions.retain(|&function| signature(db, function).is_none());
    let groups = order::groups(&functions, |function| called_functions(db, function));
    groups.into_iter().map(Arc::from).collect()
}

/// For each function without a signature, its group and its index there.
#[salsa::tracked]
fn group_places(
    db: &dyn Db,
    file: SourceFile,
) -> FxHashMap<FunctionId, (Arc<[FunctionId]>, usize)> {
    let mut places = FxHashMap::default();
    for group in binding_groups(db, file) {
        places.extend(group.iter().enumerate().map(|(index, &it)| (it, (group.clone(), index))));
    }
    places
}

pub(crate) fn called_functions(
    db: &dyn Db,
    function: FunctionId,
) -> impl Iterator<Item = FunctionId> {
    let body = body(db, BodyId::Function(function));
    let in_exprs = body.exprs.values().filter_map(|expr| match *expr {
        Expr::Global(Value::Function(called)) => Some(called),
        _ => None,
    });
    in_exprs.chain(body.pats.values().filter_map(|pat| match *pat {
        Pat::Call { function: Value::Function(called), .. } => Some(called),
        _ => None,
    }))
}

#[salsa::tracked(returns(deref), lru = 4096)]
fn infer_function(db: &dyn Db, function: FunctionId) -> Box<Inference> {
    Box::new(run_function(db, function, Flow::Downwards))
}

/// One result for each member.
#[salsa::tracked(returns(deref))]
fn infer_group(db: &dyn Db, first: FunctionId) -> Vec<Inference> {
    run_group(db, first, Flow::Downwards)
}

/// The problems of a function, or of its group, as inference finds them from the bottom up.
#[salsa::tracked(returns(deref))]
pub(in crate::types) fn upward_problems(db: &dyn Db, function: FunctionId) -> Vec<Problem> {
    match place_in_group(db, function) {
        Some((first, _)) => {
            run_group(db, first, Flow::Upwards).into_iter().flat_map(|it| it.problems).collect()
        }
        None => run_function(db, function, Flow::Upwards).problems,
    }
}

fn run_function(db: &dyn Db, function: FunctionId, flow: Flow) -> Inference {
    let mut this = Inferrer::new(db, BodyId::Function(function), flow);
    let promise = promise_of(db, function);
    let parameters = this.new_parameters(promise.scheme.context.len());
    if let Root::Rules(rules) = &this.body.root {
        let rules = this.with_assumptions(rules);
        this.check_function(&promise, &rules, &parameters);
    }
    this.report_leftovers();
    let mut exporter = this.exporter();
    this.finish(promise.scheme, parameters, &mut exporter)
}

fn promise_of(db: &dyn Db, function: FunctionId) -> Promise {
    let name = function.name(db).clone();
    let own_name = Site::new(Owner::Body(BodyId::Function(function)), Part::Name);
    let promise = match function.container(db) {
        Container::Module(_) => signature(db, function).map(|written| {
            let owner = Owner::Signature(function);
            let scheme = declared_scheme(db, function).map(|it| it.value.clone());
            let kind = PromiseKind::Signature(Context::of(owner, &written.ty));
            (scheme, Site::new(owner, &written.ty), kind)
        }),
        Container::Class(class) => {
            let method = MethodId::new(db, class, name.clone());
            method_signature(db, method).map(|written| {
                let scheme = method_scheme(db, method).value.clone();
                (Some(scheme), Site::new(Owner::Class(class), written), PromiseKind::DefaultMethod)
            })
        }
        Container::Instance(id) => {
            let instance = Instance::Written(id);
            Some((
                instance_method_scheme(db, instance, function),
                own_name,
                PromiseKind::Method(instance),
            ))
        }
    };
    let (scheme, site, kind) = promise.unwrap_or((None, own_name, PromiseKind::DefaultMethod));
    Promise { name: Some(name), scheme: scheme.unwrap_or_else(|| Scheme::error(db)), site, kind }
}

/// The type of a method for the types of an instance, whose context replaces the class.
fn instance_method_scheme(db: &dyn Db, instance: Instance, function: FunctionId) -> Option<Scheme> {
    let signature = instance_signature(db, instance)?;
    let class = signature.head.class;
    let general = &method_scheme(db, MethodId::new(db, class, function.name(db).clone())).value;
    let mut types = substitution(&class_parameters(db, class), &signature.head.arguments);
    let mut taken: FxHashSet<_> = signature.head.variables(db).into_iter().collect();
    for variable in general.variables(db) {
        let name = variable.variable_name(db)?;
        types.entry(variable).or_insert_with(|| distinct_variable(db, name, &mut taken));
    }
    let Scheme { context, ty } = general.substitute(db, &types);
    Some(Scheme { context: [&signature.context, context.get(1..)?].concat(), ty })
}

fn run_group(db: &dyn Db, first: FunctionId, flow: Flow) -> Vec<Inference> {
    let members = group_members(db, first);
    let mut this = Inferrer::new(db, BodyId::Function(first), flow);
    let (mark, group) = (this.enter_level(), this.new_group());
    let mut types = Vec::new();
    for &member in members.iter() {
        this.switch_to(member, Findings::default());
        let ty = match &this.body.root {
            Root::Rules(rules) => this.function_shape(rules),
            _ => this.error(),
        };
        this.members.insert(member, (ty, group));
        types.push((this.site(Part::Name), ty));
    }

    let mut findings = Vec::new();
    for (&member, &(_, ty)) in members.iter().zip(&types) {
        this.switch_to(member, Findings::default());
        if let Root::Rules(rules) = &this.body.root {
            let rules = this.with_assumptions(rules);
            this.check_rules(member.name(db), &rules, ty, None);
        }
        findings.push(std::mem::take(&mut this.findings));
    }
    let context = this.generalise(mark, group, &mut types, true);
    this.report_leftovers();

    let is_tainted = this.is_tainted();
    let results = members.iter().zip(findings).zip(types).map(|((&member, findings), (_, ty))| {
        this.switch_to(member, findings);
        let mut exporter = this.exporter();
        let scheme = this.export_scheme(&mut exporter, ty, &context);
        let mut inference = this.finish(scheme, this.groups[group].clone(), &mut exporter);
        inference.is_tainted |= is_tainted;
        inference
    });
    results.collect()
}

#[salsa::tracked]
fn infer_goal(db: &dyn Db, goal: GoalId) -> Inference {
    let mut this = Inferrer::new(db, BodyId::Goal(goal), Flow::Downwards);
    let mark = this.enter_level();
    let Root::Goal { parameters, variables, rhs } = &this.body.root else {
        let mut exporter = this.exporter();
        return this.finish(Scheme::error(db), Parameters::default(), &mut exporter);
    };
    let mut imported = Imported::default();
    for (&parameter, given) in parameters.iter().zip(goal.parameters(db)) {
        let ty = match given.ty {
            Some(ty) => this.table().import(db, ty, &mut imported),
            None => this.table().unknown(),
        };
        this.findings.locals.insert(parameter, Assumption::Plain(ty));
    }
    let ty = this.infer_rhs(rhs);

    let outer =
        parameters.iter().chain(variables).filter_map(|&it| match this.findings.locals.get(it) {
            Some(&Assumption::Plain(ty)) => Some(ty),
            _ => None,
        });
    let visible: Vec<_> = outer.chain([ty]).collect();
    let open = this.open_constraints(mark, &[visible], Policy::Goal);
    let context = this.solver.minimal_claims(&open);
    let mut exporter = this.exporter();
    let scheme = this.export_scheme(&mut exporter, ty, &context);
    this.default_goal(open, &imported.into_values().collect::<Vec<_>>());

    let mut exporter = this.exporter();
    let io = this.solver.prelude.io.constructor(db);
    let is_action = io.is_some() && exporter.ty(this.table(), ty).constructor(db) == io;
    let mut inference = this.finish(scheme, Parameters::default(), &mut exporter);
    inference.is_action = is_action;
    inference
}

impl Inferrer<'_> {
    /// Inference from the bottom up would blame the function's rules for a mistake in a pragma.
    fn with_assumptions(&self, rules: &[RuleId]) -> Vec<RuleId> {
        let assumptions = self.body.assumptions.iter().filter(|_| self.flow == Flow::Downwards);
        rules.iter().chain(assumptions).copied().collect()
    }

    fn switch_to(&mut self, member: FunctionId, findings: Findings) {
        self.id = BodyId::Function(member);
        self.body = body(self.db, self.id);
        self.findings = findings;
        // A syntax error may have cost it a rule or an argument.
        self.solver.table.has_errors |= self.body.is_broken;
    }
}
