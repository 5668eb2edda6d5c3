//! The heads and contexts of instances.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Instance, Predicate, Type,
    classes::{dependencies, side},
    derive::{DATA_IS_IMPLICIT, derived_classes, derived_contexts},
    display::quoted,
    kinds::synonym_arity,
    prelude::prelude_of,
    problem::{Part, Problem},
    ty::variables,
    written::{Checked, Reader},
};
use crate::{
    ClassId, Code, Db, Extension, InstanceId, Owner, SourceFile, TypeConstructor,
    hir::{InstanceData, TypeExpr, TypeExprId, TypeStore},
    instance_data,
    outline::type_level_items,
};

/// Every constraint of the context is smaller than the head, so that looking for evidence ends.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct InstanceSignature {
    pub context: Vec<Predicate>,
    pub head: Predicate,
}

/// `None` if the head is in error, or if the type has no `Data` instance.
pub fn instance_signature(db: &dyn Db, instance: Instance) -> Option<&InstanceSignature> {
    match instance {
        Instance::Written(id) => written_instance(db, id).value.as_ref(),
        Instance::Derived(ty, class) => derived_contexts(db, ty.file(db)).get(&(ty, class)),
    }
}

/// The instances that a module writes or names after `deriving`, each with its class.
#[salsa::tracked(returns(deref))]
pub fn module_instances(db: &dyn Db, file: SourceFile) -> Vec<(ClassId, Instance)> {
    let items = type_level_items(db, file);
    let derived = items.types.iter().flat_map(|&ty| {
        let classes = derived_classes(db, ty).value.iter();
        classes.map(move |&(class, _)| (class, Instance::Derived(ty, class)))
    });
    let written = written_instances(db, file).iter();
    written.map(|&(class, id)| (class, Instance::Written(id))).chain(derived).collect()
}

#[salsa::tracked(returns(deref))]
pub(super) fn written_instances(db: &dyn Db, file: SourceFile) -> Vec<(ClassId, InstanceId)> {
    let with_class = |&id| {
        let data = instance_data(db, id);
        Some((data.types[data.head].class?, id))
    };
    type_level_items(db, file).instances.iter().filter_map(with_class).collect()
}

#[salsa::tracked]
pub(super) fn written_instance(db: &dyn Db, id: InstanceId) -> Checked<Option<InstanceSignature>> {
    let (data, file) = (instance_data(db, id), id.file(db));
    let mut reader = Reader::new(db, file, Owner::Instance(id), &data.types);
    let Some(head) = read_head(db, &mut reader, file, data) else { return reader.finish(None) };
    check_coverage(db, &mut reader, &head);

    let mut context = Vec::new();
    for &constraint in &data.context {
        if !data.types[constraint].arguments.iter().all(|&argument| reader.is_variable(argument)) {
            let what = "in the context of an instance, a constraint on more than a variable";
            reader.require(Extension::FlexibleContexts, constraint, what);
        }
        let Some(predicate) = reader.predicate(constraint) else { return reader.finish(None) };
        if let Some(fault) = why_not_smaller(db, &predicate, &head) {
            let problem = Problem::new(Code::InvalidConstraint, reader.site(constraint), fault)
                .with_note(
                    "The search for an instance must get to smaller types, or might not end.",
                );
            reader.report(problem);
            return reader.finish(None);
        }
        context.push(predicate);
    }
    reader.finish(Some(InstanceSignature { context, head }))
}

fn read_head(
    db: &dyn Db,
    reader: &mut Reader<'_>,
    file: SourceFile,
    data: &InstanceData,
) -> Option<Predicate> {
    let written = &data.types[data.head];
    let class = written.class?;
    if Some(class) == prelude_of(db, file).data && class.file(db) != file {
        let message = "an instance of `Data` cannot be written";
        let problem = Problem::new(Code::InvalidInstance, reader.site(Part::Name), message);
        reader.report(problem.with_note(DATA_IS_IMPLICIT));
        return None;
    }
    let head = reader.predicate(data.head)?;
    if written.arguments.len() != 1 {
        let what = "an instance that does not have exactly one type";
        reader.require(Extension::MultiParamTypeClasses, Part::Name, what);
    }
    if head.variables(db).iter().any(|variable| variable.is_anonymous(db)) {
        let message = "the type of an instance cannot contain `_`";
        let problem = Problem::new(Code::InvalidInstance, reader.site(Part::Name), message);
        reader.report(problem.with_note("Give the type variable a name."));
    }
    for &argument in &written.arguments {
        if let Some(what) = flexible_form(db, &data.types, argument) {
            reader.require(Extension::FlexibleInstances, argument, what);
        }
    }
    head.arguments.iter().all(|ty| !ty.is_error(db)).then_some(head)
}

/// How a type differs from a data type applied to distinct variables.
fn flexible_form(db: &dyn Db, store: &TypeStore, mut id: TypeExprId) -> Option<&'static str> {
    let mut arguments = Vec::new();
    while let TypeExpr::Apply(head, own) = &store[id] {
        arguments.extend(own);
        id = *head;
    }
    match &store[id] {
        TypeExpr::Variable(_) => return Some("an instance for a type variable"),
        &TypeExpr::Constructor(TypeConstructor::Declared(id))
            if synonym_arity(db, id).is_some() =>
        {
            return Some("an instance for a type synonym");
        }
        TypeExpr::Function(parameter, result) => arguments.extend([parameter, result]),
        TypeExpr::List(element) => arguments.push(element),
        TypeExpr::Tuple(components) => arguments.extend(components),
        _ => {}
    }
    let mut seen = FxHashSet::default();
    arguments.into_iter().find_map(|&argument| match &store[argument] {
        TypeExpr::Variable(name) => {
            (!seen.insert(name)).then_some("an instance that repeats a variable")
        }
        TypeExpr::Anonymous | TypeExpr::Missing => None,
        _ => Some("an instance for a type whose arguments are not all variables"),
    })
}

/// Checks that the types that are said to determine others do determine them.
fn check_coverage(db: &dyn Db, reader: &mut Reader<'_>, head: &Predicate) {
    for dependency in dependencies(db, head.class) {
        let known = variables(db, side(&dependency.determining, &head.arguments));
        let needed = variables(db, side(&dependency.determined, &head.arguments));
        if let Some(variable) = needed.difference(&known).next() {
            let message = format!(
                "this instance breaks a functional dependency of `{}`: nothing determines `{}`",
                head.class.name(db),
                variable.display(db)
            );
            reader.report(Problem::new(Code::InvalidInstance, reader.site(Part::Name), message));
        }
    }
}

/// Paterson's conditions: a constraint has fewer nodes than the head, and no variable more often.
pub(super) fn why_not_smaller(
    db: &dyn Db,
    constraint: &Predicate,
    head: &Predicate,
) -> Option<String> {
    let shown = || quoted(constraint.display(db));
    let mut available = FxHashMap::<Type, usize>::default();
    for leaf in head.arguments.iter().flat_map(|ty| ty.leaves(db)) {
        *available.entry(leaf).or_default() += 1;
    }
    let leaves = constraint.arguments.iter().flat_map(|ty| ty.leaves(db));
    for variable in leaves.filter(|leaf| leaf.is_variable(db)) {
        let left = available.entry(variable).or_default();
        if *left == 0 {
            let (shown, variable) = (shown(), variable.display(db));
            return Some(format!("`{variable}` occurs more often in {shown} than in the instance"));
        }
        *left -= 1;
    }
    (constraint.size(db) >= head.size(db))
        .then(|| format!("the constraint {} is no smaller than the instance", shown()))
}
