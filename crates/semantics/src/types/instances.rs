//! The heads and contexts of instances, and which instances a module sees.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{
    Instance, Predicate, Type,
    classes::{dependencies, side},
    declarations::type_definition,
    derive::{DATA_IS_IMPLICIT, derived_classes, derived_contexts},
    display::quoted,
    export::letter,
    kinds::synonym_arity,
    prelude::prelude_of,
    problem::{Part, Problem},
    ty::variables,
    written::{Checked, Reader},
};
use crate::{
    ClassId, Code, Db, Extension, InstanceId, Owner, SourceFile, TypeConstructor,
    hir::{InstanceData, TypeExpr, TypeExprId, TypeStore},
    instance_data, module_items, prelude, transitive_imports,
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
    let items = module_items(db, file);
    let derived = items.types.iter().flat_map(|&ty| {
        let classes = derived_classes(db, ty).value.iter();
        classes.map(move |&(class, _)| (class, Instance::Derived(ty, class)))
    });
    let written = items.instances.iter().filter_map(|&id| {
        let data = instance_data(db, id);
        Some((data.types[data.head].class?, Instance::Written(id)))
    });
    written.chain(derived).collect()
}

/// The types in the head, which are known without the context of a derived instance.
fn head_types(db: &dyn Db, instance: Instance) -> Option<&[Type]> {
    match instance {
        Instance::Written(_) => Some(&instance_signature(db, instance)?.head.arguments),
        Instance::Derived(ty, _) => Some(std::slice::from_ref(&type_definition(db, ty).value.ty)),
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Candidate {
    pub(super) instance: Instance,
    pub(super) head: SmallVec<[Type; 2]>,
}

/// The instances of one class that one module sees.
#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct ClassInstances {
    /// Those of imported modules come first. No two have the same head.
    pub(super) all: Vec<Candidate>,
    /// Indices into `all`, by the constructor at the head of the first type.
    by_constructor: FxHashMap<Option<TypeConstructor>, SmallVec<[usize; 2]>>,
    /// The instances that are not in `all`, each with an earlier one that has the same head.
    pub(super) repeated: FxHashMap<Instance, Instance>,
    /// Whether the head of some instance is in error, so that it might be for any type.
    pub(super) is_incomplete: bool,
}

impl ClassInstances {
    /// The instances that could be for a first type with this constructor, or with any.
    pub(super) fn for_constructor(&self, constructor: Option<TypeConstructor>) -> Vec<&Candidate> {
        if constructor.is_none() {
            return self.all.iter().collect();
        }
        self.indexed(constructor).chain(self.indexed(None)).collect()
    }

    /// The instances whose first type has exactly this constructor, or has none.
    pub(super) fn indexed(&self, key: Option<TypeConstructor>) -> impl Iterator<Item = &Candidate> {
        self.by_constructor.get(&key).into_iter().flatten().map(|&index| &self.all[index])
    }
}

/// Few are kept, since each module has its own copy of all that it imports.
#[salsa::tracked(lru = 64)]
pub(super) fn visible_instances(db: &dyn Db, file: SourceFile, class: ClassId) -> ClassInstances {
    let mut seen = FxHashSet::default();
    let imported =
        prelude(db, file).into_iter().chain(transitive_imports(db, file).iter().copied());
    let files = imported.chain([file]).filter(|&file| seen.insert(file));

    let mut instances = ClassInstances::default();
    let mut heads = FxHashMap::default();
    for candidate in files.flat_map(|file| declared_instances(db, file, class)) {
        let Some(candidate) = candidate else {
            instances.is_incomplete = true;
            continue;
        };
        let first = *heads.entry(&candidate.head).or_insert(candidate.instance);
        if first != candidate.instance {
            instances.repeated.insert(candidate.instance, first);
            continue;
        }
        let key = candidate.head.first().and_then(|ty| ty.constructor(db));
        instances.by_constructor.entry(key).or_default().push(instances.all.len());
        instances.all.push(candidate.clone());
    }
    instances
}

/// The instances of `class` that `file` declares, with `None` for a head in error. The variables
/// of a head are renamed in order, so that heads that mean the same are equal.
#[salsa::tracked(returns(deref))]
fn declared_instances(db: &dyn Db, file: SourceFile, class: ClassId) -> Vec<Option<Candidate>> {
    let candidate = |instance| {
        let types = head_types(db, instance)?;
        let variables = variables(db, types.iter().copied()).into_iter();
        let renaming = variables.enumerate().map(|(index, it)| (it, letter(db, index))).collect();
        Some(Candidate {
            instance,
            head: types.iter().map(|it| it.substitute(db, &renaming)).collect(),
        })
    };
    let of_class = module_instances(db, file).iter().filter(|(own, _)| *own == class);
    of_class.map(|&(_, instance)| candidate(instance)).collect()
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
