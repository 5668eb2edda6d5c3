//! Derived instances: which classes a type may derive, and the contexts that they need.

use rustc_hash::FxHashMap;

use super::{
    Instance, InstanceSignature, Predicate, Type,
    classes::{class_parameters, superclasses},
    declarations::type_definition,
    instances::why_not_smaller,
    prelude::prelude_of,
    problem::{Part, Problem, Site},
    solve::{Cause, Givens, Need, Solver},
    table::{Imported, Ty},
    ty::substitution,
    written::Checked,
};
use crate::{
    ClassId, Code, Db, Extension, FxIndexSet, Owner, SourceFile, TypeConstructor, TypeId,
    has_extension,
    hir::{ConstraintId, TypeData, TypeDefinition},
    outline::type_level_items,
    type_data,
};

pub(super) const DATA_IS_IMPLICIT: &str =
    "Every data type without functions in it is an instance of `Data` by itself.";

pub(super) type DerivedContexts = FxHashMap<(TypeId, ClassId), InstanceSignature>;

/// The classes after `deriving` that the type can derive, each with the place that names it.
#[salsa::tracked]
pub(super) fn derived_classes(db: &dyn Db, id: TypeId) -> Checked<Vec<(ClassId, ConstraintId)>> {
    let data = type_data(db, id);
    let (mut value, mut problems) = (Vec::new(), Vec::new());
    for &entry in &data.deriving {
        let Some(class) = data.types[entry].class else { continue };
        let site = Site::new(Owner::Type(id), entry);
        let name = class.name(db);
        if value.iter().any(|&(earlier, _)| earlier == class) {
            let message = format!("`{name}` is derived twice");
            problems.push(Problem::new(Code::DuplicateInstance, site, message));
        } else if let Some(reason) = why_not_derivable(db, id, data, class) {
            let message = format!("cannot derive `{name}` for `{}`", id.name(db));
            problems.push(Problem::new(Code::NotDerivable, site, message).with_note(reason));
        } else {
            value.push((class, entry));
        }
    }
    Checked { value, problems }
}

fn why_not_derivable(
    db: &dyn Db,
    id: TypeId,
    data: &TypeData,
    class: ClassId,
) -> Option<&'static str> {
    let prelude = prelude_of(db, id.file(db));
    let constructors = data.constructors();
    let is_enumeration = constructors.iter().all(|constructor| constructor.fields.is_empty());
    match prelude.name_of(db, class) {
        Some("Data") => Some(DATA_IS_IMPLICIT),
        _ if !prelude.is_derivable(db, class) => Some(
            "Only `Eq`, `Ord`, `Enum`, `Bounded`, `Show` and `Read` can be derived. \
             Write an instance instead.",
        ),
        _ if constructors.is_empty() => Some("The type has no constructors."),
        Some("Enum") if !is_enumeration => Some("No constructor may have fields."),
        Some("Bounded") if !is_enumeration && constructors.len() > 1 => {
            Some("The type must have one constructor, or only constructors without fields.")
        }
        _ => None,
    }
}

/// The least contexts with which the derived and the `Data` instances of a module hold. A
/// constraint that cannot be part of a context is left out, and so is reported as missing.
#[salsa::tracked]
pub(super) fn derived_contexts(db: &dyn Db, file: SourceFile) -> DerivedContexts {
    let data =
        prelude_of(db, file).data.filter(|_| !has_extension(db, file, Extension::NoDataDeriving));
    let classes_of = |id| {
        let derived = derived_classes(db, id).value.iter().map(|&(class, _)| class);
        data.filter(|_| may_have_data(db, id)).into_iter().chain(derived)
    };
    let types = &type_level_items(db, file).types;
    let instances = |id| classes_of(id).map(move |class| (id, class));
    let initial = types.iter().copied().flat_map(instances).map(|(id, class)| {
        let head = Predicate::unary(class, type_definition(db, id).value.ty);
        ((id, class), InstanceSignature { context: Vec::new(), head })
    });

    let mut contexts: DerivedContexts = initial.collect();
    let mut users = FxHashMap::<TypeId, FxIndexSet<TypeId>>::default();
    for &id in types {
        for used in field_constructors(db, id).filter_map(declared).chain([id]) {
            users.entry(used).or_default().insert(id);
        }
    }

    let mut pending: FxIndexSet<_> = types.iter().copied().collect();
    while let Some(id) = pending.pop() {
        for class in classes_of(id) {
            let Some(before) = contexts.get(&(id, class)) else { continue };
            let mut solver = Solver::new(db, file);
            solver.derived = Some(&contexts);
            let (context, is_complete) = solver.derived_context(id, before);
            if !is_complete && Some(class) == data {
                contexts.remove(&(id, class));
            } else if context != before.context {
                contexts.entry((id, class)).and_modify(|it| it.context = context);
            } else {
                continue;
            }
            pending.extend(&users[&id]);
        }
    }
    contexts
}

fn may_have_data(db: &dyn Db, id: TypeId) -> bool {
    matches!(type_data(db, id).definition, TypeDefinition::Data(_) | TypeDefinition::Newtype(_))
        && !contains_function(db, id)
}

pub(super) fn contains_function(db: &dyn Db, id: TypeId) -> bool {
    field_constructors(db, id).any(|constructor| constructor == TypeConstructor::Function)
}

fn field_constructors(db: &dyn Db, id: TypeId) -> impl Iterator<Item = TypeConstructor> {
    let fields = type_definition(db, id).value.fields.iter().flatten();
    fields.flat_map(move |ty| ty.leaves(db)).filter_map(move |leaf| leaf.constructor(db))
}

fn declared(constructor: TypeConstructor) -> Option<TypeId> {
    match constructor {
        TypeConstructor::Declared(id) => Some(id),
        _ => None,
    }
}

/// The superclasses of the class in `head`, for the types in it.
pub(super) fn superclasses_at(db: &dyn Db, head: &Predicate) -> Vec<Predicate> {
    let substitution = substitution(&class_parameters(db, head.class), &head.arguments);
    superclasses(db, head.class).iter().map(|it| it.substitute(db, &substitution)).collect()
}

impl Solver<'_> {
    /// What the instance needs, given the contexts found so far, and whether that is all of it.
    /// It includes what the instance needed before, so that the contexts only grow.
    fn derived_context(
        &mut self,
        id: TypeId,
        before: &InstanceSignature,
    ) -> (Vec<Predicate>, bool) {
        let db = self.db;
        let definition = &type_definition(db, id).value;
        let (head, class) = (&before.head, before.head.class);
        let nodes: Vec<Ty> = definition.parameters.iter().map(|&it| self.rigid(it)).collect();
        let parameters: FxHashMap<Ty, Type> =
            nodes.iter().copied().zip(definition.parameters.iter().copied()).collect();
        let mut imported: Imported = parameters.iter().map(|(&node, &it)| (it, node)).collect();

        let fields = definition.fields.iter().flatten().map(|&ty| Predicate::unary(class, ty));
        let needs: Vec<_> =
            before.context.iter().cloned().chain(superclasses_at(db, head)).chain(fields).collect();
        let cause = Cause {
            site: Site::new(Owner::Type(id), Part::Name),
            need: Need::Instance(Instance::Derived(id, class)),
        };
        let wanted =
            needs.iter().map(|it| self.want_predicate(it, &mut imported, cause.clone())).collect();
        let stuck = self.simplify(wanted, &Givens::default());

        let mut is_complete = true;
        let mut context = Vec::new();
        for claim in self.minimal_claims(&stuck) {
            let arguments =
                claim.arguments.iter().map(|&it| parameters.get(&self.table.find(it)).copied());
            let predicate = arguments
                .collect::<Option<Vec<_>>>()
                .map(|arguments| Predicate { class: claim.class, arguments })
                .filter(|predicate| why_not_smaller(db, predicate, head).is_none());
            is_complete &= predicate.is_some();
            context.extend(predicate);
        }
        (context, is_complete)
    }
}
