//! Classes: their superclasses, functional dependencies and methods.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Predicate, Scheme, Type, order,
    problem::{Part, Problem},
    ty::{Variables, variables},
    written::{Checked, Reader, parameter_variables},
};
use crate::{
    ClassId, Code, Db, Extension, MethodId, Owner, SourceFile, class_data,
    hir::{FunctionalDependency, QualifiedType},
    outline::type_level_items,
};

/// The direct superclasses, in terms of the parameters of the class. Each is applied to
/// variables only, and none leads back to the class.
pub fn superclasses(db: &dyn Db, class: ClassId) -> &[Predicate] {
    &class_head(db, class).value.superclasses
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct ClassHead {
    pub(super) parameters: Vec<Type>,
    pub(super) superclasses: Vec<Predicate>,
    pub(super) dependencies: Vec<FunctionalDependency>,
}

pub(super) fn class_parameters(db: &dyn Db, class: ClassId) -> Vec<Type> {
    class_head(db, class).value.parameters.clone()
}

pub(super) fn dependencies(db: &dyn Db, class: ClassId) -> &[FunctionalDependency] {
    &class_head(db, class).value.dependencies
}

#[salsa::tracked]
pub(super) fn class_head(db: &dyn Db, class: ClassId) -> Checked<ClassHead> {
    let (data, file) = (class_data(db, class), class.file(db));
    let mut reader = Reader::new(db, file, Owner::Class(class), &data.types);
    if data.parameters.len() != 1 {
        let what = "a class that does not have exactly one parameter";
        reader.require(Extension::MultiParamTypeClasses, Part::Name, what);
    }
    if !data.dependencies.is_empty() {
        reader.require(Extension::FunctionalDependencies, Part::Name, "a functional dependency");
    }

    let parameters = parameter_variables(db, &data.parameters);
    let mut superclasses = Vec::new();
    if let Some(&through) = recursive_classes(db, file).get(&class) {
        let detour = if through == class {
            String::new()
        } else {
            format!(", through `{}`", through.name(db))
        };
        let message = format!("the class `{}` is its own superclass{detour}", class.name(db));
        reader.report(Problem::new(Code::RecursiveDeclaration, reader.site(Part::Name), message));
    } else {
        for &id in &data.superclasses {
            if data.types[id].arguments.iter().all(|&argument| reader.is_variable(argument)) {
                let is_closed =
                    |it: &Predicate| it.arguments.iter().all(|it| parameters.contains(it));
                superclasses.extend(reader.predicate(id).filter(is_closed));
            } else {
                let message = "a superclass can only be applied to the variables of the class";
                reader.report(Problem::new(Code::InvalidConstraint, reader.site(id), message));
            }
        }
    }
    reader.finish(ClassHead { parameters, superclasses, dependencies: data.dependencies.clone() })
}

/// The classes that are their own superclass, each with the next class of its cycle.
#[salsa::tracked]
fn recursive_classes(db: &dyn Db, file: SourceFile) -> FxHashMap<ClassId, ClassId> {
    order::cycles(&type_level_items(db, file).classes, |class| {
        let data = class_data(db, class);
        data.superclasses.iter().filter_map(|&id| data.types[id].class)
    })
}

pub(super) fn method_signature(db: &dyn Db, method: MethodId) -> Option<&QualifiedType> {
    let methods = &class_data(db, method.class(db)).methods;
    methods.iter().find(|it| it.id == method).map(|it| &it.signature)
}

/// The type of a method. Unless it is in error, its first constraint is the class itself.
#[salsa::tracked]
pub(super) fn method_scheme(db: &dyn Db, method: MethodId) -> Checked<Scheme> {
    let class = method.class(db);
    let types = &class_data(db, class).types;
    let mut reader = Reader::new(db, class.file(db), Owner::Class(class), types);
    let scheme = method_signature(db, method).map(|written| reader.scheme(written, Some(class)));
    reader.finish(scheme.unwrap_or_else(|| Scheme::error(db)))
}

/// Whether `ancestor` is `class`, or a direct or indirect superclass of it.
pub(super) fn implies(db: &dyn Db, class: ClassId, ancestor: ClassId) -> bool {
    let (mut pending, mut seen) = (vec![class], FxHashSet::default());
    while let Some(class) = pending.pop() {
        if class == ancestor {
            return true;
        }
        let direct = superclasses(db, class).iter().map(|predicate| predicate.class);
        pending.extend(direct.filter(|&class| seen.insert(class)));
    }
    false
}

/// The elements of `arguments` on one side of a functional dependency.
pub(super) fn side<T: Copy>(indices: &[usize], arguments: &[T]) -> Vec<T> {
    indices.iter().filter_map(|&index| arguments.get(index).copied()).collect()
}

/// `known`, and the variables that follow from those by the functional dependencies of `context`.
pub(super) fn determined_by(db: &dyn Db, mut known: Variables, context: &[Predicate]) -> Variables {
    loop {
        let before = known.len();
        for Predicate { class, arguments } in context {
            for dependency in dependencies(db, *class) {
                if variables(db, side(&dependency.determining, arguments)).is_subset(&known) {
                    known.extend(variables(db, side(&dependency.determined, arguments)));
                }
            }
        }
        if known.len() == before {
            return known;
        }
    }
}
